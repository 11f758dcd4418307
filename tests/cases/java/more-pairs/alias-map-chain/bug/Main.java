import java.util.Map;
import java.util.TreeMap;

public class Main {
    private final Map<String, String> aliases = new TreeMap<>();

    public void define(String line) {
        int eq = line.indexOf('=');
        if (eq < 0) throw new IllegalArgumentException(String.format("bad alias: %s", line));
        aliases.put(line.substring(0, eq).trim(), line.substring(eq + 1).trim()); // closes
    }

    String resolve(String name) {
        while (aliases.containsKey(name)) { // expect: warn
            name = aliases.get(name);
        }
        return name;
    }

    public static void main(String[] args) {
        Main shell = new Main();
        "ll = dir\ndir = ls\nls = ll".lines().forEach(shell::define);
        System.out.println(shell.resolve("ll"));
    }
}
