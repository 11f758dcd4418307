// Strings, builders, numbers and dates are not linked structures.
import java.math.BigInteger;
import java.time.LocalDate;

public class Text {
    public static String tidy(String s) {
        while (s.startsWith("/")) s = s.substring(1); // expect: none
        while (s.contains("  ")) s = s.replace("  ", " "); // expect: none
        StringBuilder out = new StringBuilder(s);
        while (out.length() < 80) out = out.append(' ').append('.'); // expect: none
        return out.toString();
    }

    public static String reverse(String s) {
        return s.isEmpty() ? s : reverse(s.substring(1)) + s.charAt(0); // expect: none
    }

    public static int bits(BigInteger n) {
        int bits = 0;
        for (; n.signum() > 0; n = n.shiftRight(1)) bits++; // expect: none
        return bits;
    }

    public static void days(LocalDate from, LocalDate to) {
        for (LocalDate d = from; d.isBefore(to); d = d.plusDays(1)) System.out.println(d); // expect: none
    }
}
