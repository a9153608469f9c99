import java.util.Arrays;
import java.util.Random;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.Fbsbl;

/** Recovers one block-sparse vector, without Spark. docs/api.md says how to run it. */
public final class PlainSolver {
  private PlainSolver() {}

  public static void main(String[] args) {
    Random random = new Random(1);
    Matrix phi = Matrix.ofRowMajor(100, gaussian(random, 100 * 200, 1), null);
    Matrix x = Matrix.zeros(200, 1, false);
    x.setBlock(30, 0, Matrix.vector(gaussian(random, 10, 1)));
    x.setBlock(120, 0, Matrix.vector(gaussian(random, 10, 1)));
    Matrix y = phi.times(x).minus(Matrix.vector(gaussian(random, 100, 0.3)));

    Estimate estimate = Fbsbl.defaults().solve(Dictionary.of(phi).inBlocksOf(10), y);

    System.out.println("active blocks: " + Arrays.toString(estimate.support()));
    System.out.printf("relative error: %.3f%n", estimate.weights().minus(x).norm() / x.norm());
  }

  private static double[] gaussian(Random random, int count, double deviation) {
    double[] values = new double[count];
    Arrays.setAll(values, i -> deviation * random.nextGaussian());
    return values;
  }
}
