package dev.lowvar.data.file;

import static dev.lowvar.data.file.Uploads.read;
import static dev.lowvar.data.file.Uploads.show;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.lowvar.data.Dataset;
import dev.lowvar.data.InvalidInput;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class DelimitedTest {
  private static final String CLEAN = "x,y\n1.5,0\n-2,1\n3000,1\n";

  static Stream<Arguments> savedForms() {
    return Stream.of(
        arguments("x,y\r\n1.5,0\r\n-2,1\r\n3000,1", ""),
        arguments("x,y\r1.5,0\r-2,1\r3000,1\r", ""),
        arguments("\"x\", \"y\"\n \"1.5\" , 0\n\u22122,\u00a01\n3e3,+1\n", ""),
        arguments("x,y,\n1.5,0,\n-2,1,\n3000,1,\n", ""),
        arguments("x,y\n1.5,0,\n-2,1,\n3000,1,\n", ""),
        arguments("x,y\n1.5,0\n-2,1\n\"3,000\",1\n\u001a", ""),
        arguments("x;y\n1,5;0\n-2;1\n3.000;1\n", "comma is the decimal mark"),
        arguments("x;y\n1,50;0\n-2,00;1\n3 000,00;1\n", "semicolons"),
        arguments("x,y\n\"1,5\",0\n-2,1\n3000,1\n", "comma is the decimal mark"),
        arguments("sep=;\nx;y\n1.5;0\n-2;1\n3'000;1\n", ""),
        arguments("x\ty\n1.5\t0\n-2\t1\n3000\t1\n", "tabs"),
        arguments("x,y\n$1.50,０\n-$2.00,１\n\"$3,000.00\",1\n", "without its sign $"),
        arguments("x;y\n1,50 €;0\n-2,00 €;1\n3.000,00 €;1\n", "without its sign €"),
        arguments("x|y\n1.5|0\n-2|1\n3000|1\n", "pipes"),
        arguments("    x  y\n  1.5  0\n   -2  1\n 3000  1\n", "spaces"),
        arguments("Results\n" + CLEAN, "line 2"),
        arguments("Results,\n,\n" + CLEAN, "line 3"),
        arguments("Results, 1986\n\n" + CLEAN, "line 3"),
        arguments("Results, by site, and year\n" + CLEAN, "line 2"),
        arguments("# made by hand, twice\n# a\n# b\n# c\n# d\n" + CLEAN, "line 6"),
        arguments("# x,y\n1.5,0\n-2,1\n3000,1\n", ""),
        arguments("# x y\n1.5 0\n-2 1\n3000 1\n", ""),
        arguments("\n\nx,y\n\n1.5,0\n,\n-2,1\n  \n3000,1\n\n\n", "3 empty rows"),
        arguments("x,y\n1.5,0\n# a remark\n-2,1\nx,y\n3000,1\n", "repeated header"),
        arguments("\"\",\"x\",\"y\"\n\"1\",1.5,0\n\"2\",-2,1\n\"5\",3000,1\n", "unnamed first"),
        arguments(",x,y\nFiat,1.5,0\nSaab,-2,1\nAudi,3000,1\n", "unnamed first"),
        arguments("Unnamed: 0,x,y\n0,1.5,0\n1,-2,1\n2,3000,1\n", "unnamed first"),
        arguments("\"x\" \"y\"\n\"1\" 1.5 0\n\"2\" -2 1\n\"3\" 3000 1\n", "unnamed first"));
  }

  @ParameterizedTest
  @MethodSource("savedForms")
  void givesTheCleanFilesResult(String file, String note) {
    Dataset dataset = read(file);
    assertThat(show(dataset)).isEqualTo("x=1.5|-2|3000 y=0|1|1");
    assertThat(String.join(" ", dataset.notes())).contains(note);
  }

  @Test
  void assumesNothingOfACleanFile() {
    assertThat(read(CLEAN).notes()).isEmpty();
  }

  static Stream<Arguments> otherTables() {
    return Stream.of(
        arguments("x\n1,5\n2,25\n", "x=1.5|2.25"),
        arguments("x,y\n1,5\n2,25\n", "x=1|2 y=5|25"),
        arguments("x\n1\n\"\"\n2\n", "x=1|?|2"),
        arguments("body mass\n1\n2\n", "body mass=1|2"),
        arguments("full name\nAl B\nCy D\n", "full name='Al B'|'Cy D'"),
        arguments("mass, kg;size, m\n1,5;2,5\n3,5;4,5\n", "mass, kg=1.5|3.5 size, m=2.5|4.5"),
        arguments("a,b\n1,p;q\n2,r;s\n", "a=1|2 b='p;q'|'r;s'"),
        arguments("a\tb\tc\n1\t\t3\n\t5\tNA\n", "a=1|? b=?|5 c=3|?"),
        arguments("a,b\nno,left\nyes,\"say \"\"hi\"\"\"\n", "a='no'|'yes' b='left'|'say \"hi\"'"),
        arguments("\"a\nb\",c\nTRUE,007\nfalse,x\n", "a b=true|false c='007'|'x'"),
        arguments("a,b\nNaN,-Inf\n1,+inf\n", "a=NaN|1 b=-Infinity|Infinity"),
        arguments("a,,c\n1,2,3\n4,5,6\n", "a=1|4 column_2=2|5 c=3|6"),
        arguments(",b\n1.5,2\n1.5,3\n", "column_1=1.5|1.5 b=2|3"),
        arguments("#,[Na]\n1,2\n2,3\n", "#=1|2 [Na]=2|3"),
        arguments("[Na],b\n1,2\n#N/A,3\n", "[Na]=1|? b=2|3"),
        arguments("a;b\n1.234;0,5\n2.000;1\n", "a=1234|2000 b=0.5|1"),
        arguments("a,b\n1.234,1\n2.500,2\n", "a=1.234|2.5 b=1|2"),
        arguments("a,b\n\"12,34,567.5\",1\n3000000000,2\n", "a=1234567.5|3000000000 b=1|2"),
        arguments("a,b\n1.2.2020,1\n3.4.2021,2\n", "a='1.2.2020'|'3.4.2021' b=1|2"),
        arguments("a,b\n$1,1$2\n£2,$$3\n", "a='$1'|'£2' b='1$2'|'$$3'"),
        arguments("a,b\n1d,0x1p3\n2f,1e\n", "a='1d'|'2f' b='0x1p3'|'1e'"));
  }

  @ParameterizedTest
  @MethodSource("otherTables")
  void readsWhatIsThere(String file, String expected) {
    assertThat(show(read(file))).isEqualTo(expected);
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments("", "empty"),
        arguments(" \n,,\n", "empty"),
        arguments("x,y\n", "no rows"),
        arguments("1,2\n3,4\n", "header=false"),
        arguments("setosa,2\nvirginica,4\n", "looks like data"),
        arguments("x,y\nkg,m\n1,2\n3,4\n5,6\n", "Lines 1 and 2"),
        arguments("x,x\n1,2\n", "'x' is duplicated"),
        arguments("x,y\n1,2\n3\n4,5\n", "Line 3"),
        arguments("x,y\n1,2\n\n3,4,5\n4,5\n", "Line 4"),
        arguments("x,y\n7,5,2\n9,5,3\n", "has 3 cells"),
        arguments("x,y\n1,2\n\"3,4\n5,6\n", "not closed"),
        arguments("x;y\n1.234;1\n2.500;2\n", "could be 1.234 or 1234"),
        arguments("x,y\n\"1,234\",1\n5,2\n", "could be 1234 or 1.234"),
        arguments("x;y\n1.5;1\n2,5;2\n", "mixes decimal marks"),
        arguments("who,n\na,1\nb,2\nTotal,3\n", "sum up"),
        arguments("PK\3\4abc", "workbook"),
        arguments("x,y\n1,2\n3,4\n5,\0\n", "zero bytes"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void namesTheCause(String file, String cause) {
    assertThatThrownBy(() -> read(file))
        .isInstanceOf(InvalidInput.class)
        .hasMessageContaining(cause);
  }

  @Test
  void optionsSettleWhatIsAmbiguous() {
    assertThat(with("x;y\n1.234;1\n", "decimal", "comma")).isEqualTo("x=1234 y=1");
    assertThat(with("x;y\n1.234;1\n", "decimal", "point")).isEqualTo("x=1.234 y=1");
    assertThat(with("1,2\n3,4\n", "header", "false")).isEqualTo("x1=1|3 x2=2|4");
    assertThat(with("\"a\" title\r\n1,2\r\n3,4\r\n", "header", "2")).isEqualTo("1=3 2=4");
    assertThat(with("a;b,c\n1;2,3\n", "delimiter", "comma")).isEqualTo("a;b='1;2' c=3");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-32LE,true",
    "UTF-16LE,false",
    "UTF-16BE,false",
    "windows-1252,false"
  })
  void decodesAndSaysHow(String charset, boolean marked) {
    String file = (marked ? "\uFEFF" : "") + "Größe (€),y\n1,café\n";
    Dataset dataset = read(file.getBytes(Charset.forName(charset)), Map.of());
    assertThat(show(dataset)).isEqualTo("Größe (€)=1 y='café'");
    assertThat(dataset.notes().get(0)).contains(charset);
  }

  @Test
  void asksForACodePageItCannotTell() {
    byte[] file = "масса,y\n1,2\n".getBytes(Charset.forName("windows-1251"));
    assertThatThrownBy(() -> read(file, Map.of())).hasMessageContaining("?encoding=");
    assertThat(show(read(file, Map.of("encoding", "windows-1251")))).isEqualTo("масса=1 y=2");
  }

  @Test
  void namesTheLineThatIsInAnotherEncoding() {
    byte[] file = "x,y\ncafé,1\ncaf?,2\n".getBytes(UTF_8);
    file[file.length - 4] = (byte) 0xe9;
    assertThatThrownBy(() -> read(file, Map.of())).hasMessageContaining("line 3 is not");
  }

  @Test
  void theLastLineOfALargeFileCanDecideHowAllIsRead() {
    String file = "x;y\n" + "1.250;some longer text\n".repeat(200_000) + "0,5;é\n";
    Dataset dataset = read(file.getBytes(Charset.forName("windows-1252")), Map.of());
    assertThat(dataset.rows()).isEqualTo(200_001);
    assertThat(dataset.columns().get(0).text(0)).isEqualTo("1250");
    assertThat(dataset.columns().get(1).text(200_000)).isEqualTo("é");
  }

  @Test
  void boundsWhatItHolds() {
    assertThat(read(CLEAN.getBytes(UTF_8), Map.of(), 6).rows()).isEqualTo(3);
    assertThatThrownBy(() -> read(CLEAN.getBytes(UTF_8), Map.of(), 5))
        .isInstanceOf(TooManyCells.class);
    assertThatThrownBy(() -> read(("x\n" + "a".repeat(9000)).getBytes(UTF_8), Map.of(), 1000))
        .isInstanceOf(TooManyCells.class);
    assertThatThrownBy(() -> read("x,y\n1,2\n\"" + "3,4\n".repeat(600_000)))
        .hasMessageContaining("quote");
  }

  private static String with(String file, String option, String value) {
    return show(read(file.getBytes(UTF_8), Map.of(option, value)));
  }
}
