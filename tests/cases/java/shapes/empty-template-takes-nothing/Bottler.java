import java.util.ArrayList;
import java.util.List;

/** Fills trays with bottles, one bottle for each slot of the layout. */
public class Bottler {
    private final List<Character> slots = new ArrayList<>();

    public Bottler(String layout) {
        for (char slot : layout.toCharArray()) slots.add(slot);
    }

    public int fullTrays(List<String> bottles) {
        List<String> belt = new ArrayList<>(bottles);
        List<String> tray = new ArrayList<>();
        int full = 0;
        while (!belt.isEmpty()) { // expect: warn
            while (tray.size() < slots.size() && !belt.isEmpty()) {
                tray.add(belt.remove(0));
            }
            if (tray.size() == slots.size()) {
                full++;
                for (int i = 0; i < slots.size(); i++) tray.remove(0);
            }
        }
        return full;
    }
}
