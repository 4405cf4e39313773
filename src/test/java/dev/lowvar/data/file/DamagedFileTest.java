package dev.lowvar.data.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lowvar.data.Dataset;
import dev.lowvar.data.DatasetFormat;
import dev.lowvar.data.InvalidInput;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DamagedFileTest {
  private static final String MARKS = ",;\t \n\r\"#.-e1x{}[]:\351\377";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Title\n\"\",a,b\n1,\"1,5\",yes\n2,2.5,no\n",
        "# a b\n1 2\n3 4\n",
        "{\"a\":[[1,2],[3,4]],\"b\":{\"0\":1},\"c\":[{\"d\":\"2\"}]}",
        "{\"columns\":[\"a\"],\"data\":[[1],[2]]}"
      })
  void isRefusedClearlyOrStoredFaithfully(String sound) throws IOException {
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 500; trial++) {
      StringBuilder file = new StringBuilder(sound);
      for (int edit = random.nextInt(3); edit >= 0 && !file.isEmpty(); edit--) {
        int at = random.nextInt(file.length());
        String mark = random.nextBoolean() ? "" : "" + MARKS.charAt(random.nextInt(MARKS.length()));
        file.replace(at, at + random.nextInt(random.nextInt(8) == 0 ? 40 : 2), mark);
      }
      try {
        Dataset read = Uploads.read(file.toString().getBytes(ISO_8859_1), Map.of());
        ByteArrayOutputStream stored = new ByteArrayOutputStream();
        DatasetFormat.write(read, stored);
        Dataset loaded = DatasetFormat.read(new ByteArrayInputStream(stored.toByteArray()));
        assertThat(Uploads.show(loaded)).isEqualTo(Uploads.show(read));
      } catch (InvalidInput e) {
        refused++;
      } catch (RuntimeException e) {
        throw new AssertionError("Failed on: " + file, e);
      }
    }
    assertThat(refused).isBetween(1, 499);
  }
}
