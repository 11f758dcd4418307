// Loops over input are no walks.
import java.io.*;
import java.sql.*;
import java.util.*;
import java.util.regex.*;

public class Input {
    public static List<String> lines(BufferedReader reader) throws IOException {
        List<String> lines = new ArrayList<>();
        String line;
        while ((line = reader.readLine()) != null) lines.add(line); // expect: none
        for (String s = reader.readLine(); s != null; s = reader.readLine()) lines.add(s); // expect: none
        return lines;
    }

    public static void drain(Scanner scanner, ResultSet rows, Matcher matcher) throws SQLException {
        while (scanner.hasNextLine()) System.out.println(scanner.nextLine()); // expect: none
        while (rows.next()) System.out.println(rows.getString(1)); // expect: none
        while (matcher.find()) System.out.println(matcher.group()); // expect: none
    }
}
