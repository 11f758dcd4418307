import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Scanner;

public class Parser {
    public static String[] words(Scanner in) {
        String[] words = new String[4];
        int count = 0;
        while (in.hasNext()) { // expect: none
            if (count == words.length) words = Arrays.copyOf(words, 2 * count);
            words[count++] = in.next();
        }
        return words;
    }

    public static List<String> copiedEachTime(Scanner in) {
        List<String> all = new ArrayList<>();
        while (in.hasNext()) { // expect: none
            List<String> longer = new ArrayList<>(all);
            longer.add(in.next());
            all = longer;
        }
        return all;
    }

    public static Object last(Object[] pair) {
        while (pair[1] != null) pair = (Object[]) pair[1]; // expect: unsafe
        return pair[0];
    }
}
