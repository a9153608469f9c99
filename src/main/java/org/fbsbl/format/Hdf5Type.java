package org.fbsbl.format;

import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.CompoundDataType.CompoundDataMember;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.Collectors;

/**
 * How an HDF5 dataset stores its numbers.
 *
 * @param standard false for floats of another layout than IEEE 754's, such as bfloat16
 */
record Hdf5Type(Element element, ByteOrder order, boolean isComplex, boolean standard) {
  private static final int IMPLIED_LEADING_BIT = 2;

  static Hdf5Type of(DataType type) throws FormatException {
    if (type instanceof CompoundDataType pair) {
      return complex(pair);
    }
    if (type instanceof FloatingPoint real) {
      Element element =
          ElementType.of('f', real.getSize())
              .orElseThrow(() -> new FormatException("floats of " + real.getSize() + " bytes"));
      return new Hdf5Type(element, real.getByteOrder(), false, isIeee(real));
    }
    if (type instanceof FixedPoint whole) {
      int offset = whole.getBitOffset();
      int width = whole.getBitPrecision();
      if (whole.getSize() > 8 || offset < 0 || width < 1 || offset + width > 8 * whole.getSize()) {
        throw new FormatException(
            "integers of " + width + " bits in " + whole.getSize() + " bytes");
      }
      Element element = new BitField(whole.getSize(), offset, width, whole.isSigned());
      return new Hdf5Type(element, whole.getByteOrder(), false, true);
    }
    throw new FormatException(type instanceof EnumDataType ? "an enum" : "not numbers");
  }

  int entryBytes() {
    return element.bytes() * (isComplex ? 2 : 1);
  }

  /** h5py writes a complex number as {r, i}, and MATLAB as {real, imag}. */
  private static Hdf5Type complex(CompoundDataType pair) throws FormatException {
    List<CompoundDataMember> members = pair.getMembers();
    String names =
        members.stream().map(CompoundDataMember::getName).collect(Collectors.joining(" "));
    if (names.matches("(?i)r(e|eal)? i(m|mag)?")) {
      Hdf5Type part = of(members.get(0).getDataType());
      if (part.equals(of(members.get(1).getDataType()))
          && members.get(1).getOffset() == part.element.bytes()
          && pair.getSize() == 2 * part.element.bytes()) {
        return new Hdf5Type(part.element, part.order, true, part.standard);
      }
    }
    throw new FormatException("records, not complex numbers");
  }

  private static boolean isIeee(FloatingPoint type) {
    int bits = 8 * type.getSize();
    int exponent = bits == 16 ? 5 : bits == 32 ? 8 : 11;
    int mantissa = bits - 1 - exponent;
    return type.getBitOffset() == 0
        && type.getSignLocation() == bits - 1
        && type.getExponentLocation() == mantissa
        && type.getExponentSize() == exponent
        && type.getExponentBias() == (1 << (exponent - 1)) - 1
        && type.getMantissaLocation() == 0
        && type.getMantissaSize() == mantissa
        && type.getMantissaNormalization() == IMPLIED_LEADING_BIT;
  }
}
