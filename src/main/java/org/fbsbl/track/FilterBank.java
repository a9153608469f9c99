package org.fbsbl.track;

import static org.fbsbl.track.Dynamics.MODES;

import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.track.Factor.Course;
import org.fbsbl.track.Factor.Fix;

/**
 * What is known of a source along one factor: a constant-velocity Kalman filter for each mode and
 * axis, and the modes' weights. It is an interacting multiple model filter (Blom and Bar-Shalom,
 * 1988) in which a mode that has lost starts over from the best. Innovations follow Student's t, so
 * an outlier does little harm. Time may run either way.
 */
final class FilterBank {
  // A filter's state: its offset from the anchor, its velocity, and their covariance.
  private static final int X = 0;
  private static final int V = 1;
  private static final int XX = 2;
  private static final int XV = 3;
  private static final int VV = 4;
  private static final int SIZE = 5;

  /** The chance of another mode, at each detection. */
  private static final double SWITCH = 0.002;

  // The wildest mode stands for a turn. The chances that one begins, and that it is over.
  private static final double TURN = 0.001;
  private static final double RECOVERY = 0.5;

  private static final int WILDEST = MODES - 1;

  /** Seven degrees of freedom, times the squared scale that fits a unit Gaussian best. */
  private static final double SPREAD = 7 * 0.82;

  private static final double PEAK = 0.385 / Math.sqrt(0.82);

  /**
   * In variances of the innovation. Past the first it is discounted, and past the second it is no
   * match.
   */
  private static final double OUTLYING = 9;

  private static final double GATE = 36;

  private static final double TINY = 1e-150;

  private final Dynamics dynamics;
  private final double time;
  private final double[] anchor;
  private final int axes;
  private final double[] states;
  private final double[] weights;

  /** A bit for each mode whose velocity began unknown, and not at rest. */
  private int launched;

  private double likelihood = 1;

  private FilterBank(
      Dynamics dynamics, double time, double[] anchor, double[] weights, int launched) {
    this.dynamics = dynamics;
    this.time = time;
    this.anchor = anchor;
    this.weights = weights;
    this.launched = launched;
    axes = dynamics.floors().length;
    states = new double[MODES * axes * SIZE];
  }

  static FilterBank start(Dynamics dynamics, double time, Fix fix) {
    FilterBank bank = new FilterBank(dynamics, time, fix.position(), new double[MODES], ~1);
    for (int mode = 0, at = 0; mode < MODES; mode++) {
      bank.weights[mode] = Dynamics.prior(mode);
      for (int axis = 0; axis < bank.axes; axis++, at += SIZE) {
        bank.states[at + XX] = dynamics.variance(fix, axis);
        bank.states[at + VV] = mode == 0 ? 0 : dynamics.speed();
      }
    }
    return bank;
  }

  /** The density of what was last added, given what went before. */
  double likelihood() {
    return likelihood;
  }

  /**
   * Whether the wildest mode could get to another bank's place. One that is off by the whole space
   * has lost its source.
   */
  boolean reaches(FilterBank other) {
    double[] offset = dynamics.factor().offset(anchor, other.anchor);
    double dt = other.time - time;
    for (int axis = 0, at = WILDEST * axes * SIZE; axis < axes; axis++, at += SIZE) {
      double miss = offset[axis] - states[at + X] - dt * states[at + V];
      double spread =
          states[at + XX]
              + other.states[at + XX]
              + dt * dt * (states[at + VV] + dynamics.speed() * Math.abs(dt) / 3);
      if (miss * miss > GATE * spread || Math.abs(miss) > dynamics.factor().extent()) {
        return false;
      }
    }
    return true;
  }

  FilterBank updated(double when, Fix fix) {
    FilterBank next = predicted(when, fix.position());
    double[] s = next.states;
    for (int mode = 0, at = 0; mode < MODES; mode++) {
      for (int axis = 0; axis < axes; axis++, at += SIZE) {
        double variance = s[at + XX] + dynamics.variance(fix, axis);
        double miss = -s[at + X];
        next.weights[mode] *= PEAK * tail(miss * miss / variance) / Math.sqrt(variance);
        double precision = 1 / Math.max(variance, miss * miss / OUTLYING);
        double toPosition = s[at + XX] * precision;
        double toVelocity = s[at + XV] * precision;
        s[at + X] += toPosition * miss;
        s[at + V] += toVelocity * miss;
        s[at + VV] -= toVelocity * s[at + XV];
        s[at + XV] *= 1 - toPosition;
        s[at + XX] *= 1 - toPosition;
      }
    }
    next.normalize();
    next.mix();
    return next;
  }

  /**
   * Joined with a bank that ran the other way, at that one's time: the two-filter smoother (Fraser
   * and Potter, 1969). Both began with the priors of the mode and the velocity, which the
   * likelihood counts once.
   */
  FilterBank fused(FilterBank other) {
    FilterBank both = predicted(other.time, other.anchor);
    double[] a = both.states;
    double[] b = other.states;
    for (int mode = 0, at = 0; mode < MODES; mode++) {
      double turn = mode == WILDEST ? Math.min(weights[mode], other.weights[mode]) : 0;
      both.weights[mode] =
          Math.max(turn, weights[mode] * other.weights[mode] / Dynamics.prior(mode));
      double prior = ((launched | other.launched) >> mode & 1) * dynamics.speed();
      for (int axis = 0; axis < axes; axis++, at += SIZE) {
        // The sum of the covariances, as the velocity's variance and the position's given that.
        double vv = a[at + VV] + b[at + VV] + TINY;
        double slope = (a[at + XV] + b[at + XV]) / vv;
        double xx = Math.max(b[at + XX] * 1e-9, a[at + XX] + b[at + XX] - slope * slope * vv);
        double dv = b[at + V] - a[at + V];
        double dx = b[at + X] - a[at + X] - slope * dv;
        both.weights[mode] *=
            PEAK
                * tail(dx * dx / xx)
                * tail(dv * dv / vv)
                * Math.sqrt(Math.max(prior, vv) / (vv * xx));
        double xByX = (a[at + XX] - slope * a[at + XV]) / xx;
        double vByX = (a[at + XV] - slope * a[at + VV]) / xx;
        double xByV = a[at + XV] / vv;
        double vByV = a[at + VV] / vv;
        double bxx = b[at + XX] - slope * b[at + XV];
        double bxv = b[at + XV] - slope * b[at + VV];
        a[at + X] += xByX * dx + xByV * dv;
        a[at + V] += vByX * dx + vByV * dv;
        a[at + XX] = xByX * bxx + xByV * b[at + XV];
        a[at + XV] = xByX * bxv + xByV * b[at + VV];
        a[at + VV] = vByX * bxv + vByV * b[at + VV];
      }
    }
    both.normalize();
    return both;
  }

  FilterBank predicted(double when) {
    return predicted(when, anchor);
  }

  /** The mixture's moments. Rates are for a step of the given length. */
  List<Course> courses(double step) {
    FilterBank centred =
        axes == 1 ? this : predicted(time, dynamics.factor().moved(anchor, means(X)));
    double[] offset = centred.means(X);
    double[] variances = new double[axes];
    for (int mode = 0, at = 0; mode < MODES; mode++) {
      for (int axis = 0; axis < axes; axis++, at += SIZE) {
        double apart = centred.states[at + X] - offset[axis];
        variances[axis] += weights[mode] * (Math.max(0, centred.states[at + XX]) + apart * apart);
      }
    }
    return dynamics
        .factor()
        .write(
            new Fix(dynamics.factor().moved(centred.anchor, offset), variances),
            MathArrays.scale(1 / step, centred.means(V)));
  }

  double squaredSpeed() {
    return StatUtils.sumSq(means(V));
  }

  private double[] means(int entry) {
    double[] means = new double[axes];
    for (int mode = 0, at = entry; mode < MODES; mode++) {
      for (int axis = 0; axis < axes; axis++, at += SIZE) {
        means[axis] += weights[mode] * states[at];
      }
    }
    return means;
  }

  private FilterBank predicted(double when, double[] around) {
    FilterBank next = new FilterBank(dynamics, when, around, weights.clone(), launched);
    double[] offset = dynamics.factor().offset(anchor, around);
    double dt = when - time;
    double[] s = next.states;
    for (int mode = 0, at = 0; mode < MODES; mode++) {
      double noise = dynamics.diffusions()[mode] * Math.abs(dt);
      for (int axis = 0; axis < axes; axis++, at += SIZE) {
        s[at + X] = states[at + X] + dt * states[at + V] - offset[axis];
        s[at + V] = states[at + V];
        s[at + XX] =
            states[at + XX]
                + dt * (2 * states[at + XV] + dt * (states[at + VV] + noise * (1.0 / 3)));
        s[at + XV] = states[at + XV] + dt * (states[at + VV] + noise / 2);
        s[at + VV] = states[at + VV] + noise;
      }
    }
    if (axes == 2) {
      next.rotate(dynamics.factor().turn(anchor, around));
    }
    return next;
  }

  /** The axes stay uncorrelated. */
  private void rotate(double angle) {
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    for (int at = 0; at < states.length; at += 2 * SIZE) {
      for (int entry = 0; entry < SIZE; entry++) {
        double one = states[at + entry];
        double other = states[at + SIZE + entry];
        states[at + entry] =
            entry < XX ? cos * one - sin * other : cos * cos * one + sin * sin * other;
        states[at + SIZE + entry] =
            entry < XX ? sin * one + cos * other : sin * sin * one + cos * cos * other;
      }
    }
  }

  private void normalize() {
    likelihood = TINY;
    for (double weight : weights) {
      likelihood += weight;
    }
    MathArrays.scaleInPlace(1 / likelihood, weights);
  }

  private void mix() {
    int best = 0;
    for (int mode = 1; mode < MODES; mode++) {
      best = weights[mode] > weights[best] ? mode : best;
    }
    double recovered = RECOVERY * weights[WILDEST];
    weights[WILDEST] -= recovered;
    for (int mode = 0; mode < MODES; mode++) {
      double inflow = (SWITCH + recovered) * Dynamics.prior(mode) + (mode == WILDEST ? TURN : 0);
      if (weights[mode] < inflow) {
        System.arraycopy(states, best * axes * SIZE, states, mode * axes * SIZE, axes * SIZE);
        launched = (launched & ~(1 << mode)) | ((mode == 0 ? 0 : launched >> best & 1) << mode);
      }
      weights[mode] = (1 - SWITCH - TURN) * weights[mode] + inflow;
    }
    for (int at = 0; at < axes * SIZE; at += SIZE) {
      states[at + V] = 0;
      states[at + XV] = 0;
      states[at + VV] = 0;
    }
  }

  /** Student's density over its peak. */
  private static double tail(double squared) {
    double root = SPREAD / (SPREAD + squared);
    return root * root * (root * root);
  }
}
