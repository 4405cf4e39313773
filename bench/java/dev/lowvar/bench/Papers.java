package dev.lowvar.bench;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;

/**
 * Reruns the experiments of the five papers: {@code bench/run Papers} for all, or {@code bench/run
 * Papers N [arguments]} for one, which is given the arguments.
 */
public final class Papers {
  private static final List<String> NUMBERS = List.of("1", "2", "3", "4", "5");

  private Papers() {}

  public static void main(String[] args) throws ReflectiveOperationException {
    if (args.length == 0) {
      for (String number : NUMBERS) {
        run(number, args);
      }
    } else if (NUMBERS.contains(args[0])) {
      run(args[0], Arrays.copyOfRange(args, 1, args.length));
    } else {
      System.err.println("usage: bench/run Papers [1..5 [experiment ...]]");
      System.exit(2);
    }
  }

  private static void run(String number, String[] args) throws ReflectiveOperationException {
    OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    long before = system.getProcessCpuTime();
    System.out.printf("# Paper %s%n%n", number);
    Class.forName("dev.lowvar.bench.papers.Paper" + number)
        .getMethod("main", String[].class)
        .invoke(null, (Object) args);
    double seconds = (system.getProcessCpuTime() - before) / 1e9;
    System.out.printf("Paper %s took %.0f CPU seconds.%n%n", number, seconds);
  }
}
