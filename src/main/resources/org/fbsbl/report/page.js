'use strict';
// Draws a Page (see Page.java). Strings only ever become text nodes, or text that ECharts draws.

const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#333333', '#8c6d31'];
const SYMBOLS = ['circle', 'rect', 'triangle', 'diamond'];

function append(parent, tag, text = '', className = '') {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  element.className = className;
  return element;
}

const brief = value => {
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? value.toExponential(1) : String(+value.toPrecision(5));
};

function axisOption(axis, nameGap, fromZero) {
  const named = axis.categories.length > 0;
  return {
    type: named ? 'category' : axis.logarithmic ? 'log' : 'value',
    data: named ? axis.categories : undefined,
    name: axis.label,
    nameLocation: 'middle',
    nameGap,
    scale: !fromZero && axis.covers.length !== 1,
    min: axis.covers.length > 1 ? axis.covers[0] : undefined,
    max: axis.covers.length > 1 ? axis.covers[1] : undefined,
    axisLine: {onZero: false},
    axisLabel: {hideOverlap: true, width: 110, overflow: 'truncate', formatter: named ? undefined : brief},
  };
}

function seriesOption(series, index) {
  const styles = {
    LINE: {type: 'line', symbol: SYMBOLS[index % SYMBOLS.length], symbolSize: 7},
    CURVE: {type: 'line', showSymbol: false, lineStyle: {width: 1.5}},
    DOTS: {type: 'scatter', symbolSize: series.points.length > 100 ? 4 : 8, z: 4},
    RINGS: {type: 'scatter', symbol: 'emptyCircle', symbolSize: series.points.length > 100 ? 8 : 14, z: 3},
    BARS: {type: 'bar', barMaxWidth: 60},
  };
  return {name: series.name, data: series.points, ...styles[series.style]};
}

function addChart(parent, chart) {
  const figure = append(parent, 'figure');
  append(figure, 'figcaption', chart.title);
  const legend = append(figure, 'div', '', 'legend');
  for (const [index, series] of chart.series.length > 1 ? chart.series.entries() : []) {
    const entry = append(legend, 'span');
    append(entry, 'i').style.background = COLOURS[index % COLOURS.length];
    entry.append(series.name);
  }
  return {chart, element: append(figure, 'div', '', 'chart')};
}

function draw({chart, element}) {
  const drawing = echarts.init(element, null, {renderer: 'svg'});
  drawing.setOption({
    animation: false,
    color: COLOURS,
    grid: {left: 64, right: 22, top: 14, bottom: 46},
    tooltip: {
      renderMode: 'richText',
      confine: true,
      formatter: point => `${point.seriesName}\n${point.name || brief(point.value[0])}, ${brief(point.value[1])}`,
    },
    xAxis: axisOption(chart.x, 28, false),
    yAxis: axisOption(chart.y, 48, chart.series.some(series => series.style === 'BARS')),
    series: chart.series.map(seriesOption),
  });
  window.addEventListener('resize', () => drawing.resize());
}

function addTable(parent, {header, rows}) {
  if (rows.length === 1 && header.length > 4) {
    const tiles = append(parent, 'div', '', 'tiles');
    header.forEach((name, i) => append(append(tiles, 'div', name), 'b', rows[0][i]));
    return;
  }
  const table = append(append(parent, 'div', '', 'table'), 'table');
  [header, ...rows].forEach((cells, i) => {
    const line = append(table, 'tr');
    cells.forEach(cell => append(line, i === 0 ? 'th' : 'td', cell));
  });
}

const page = JSON.parse(document.getElementById('content').textContent);
const main = document.querySelector('main');
const pending = [];
document.title = page.title;
append(main, 'h1', page.title);
append(main, 'p', page.subtitle);
page.warnings.forEach(warning => append(main, 'p', warning, 'warning'));
for (const part of page.parts.filter(part => part.charts.length + part.tables.length > 0)) {
  if (part.heading) append(main, 'h2', part.heading);
  if (part.note) append(main, 'p', part.note);
  const grid = append(main, 'div', '', 'charts');
  pending.push(...part.charts.map(chart => addChart(grid, chart)));
  part.tables.forEach(table => addTable(main, table));
}
pending.forEach(draw); // Only now do the charts know their widths.
