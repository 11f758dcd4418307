import java.util.HashMap;
import java.util.Map;

public class SeedCatalogue {
    private final Map<String, Integer> prices = new HashMap<>();
    private final Map<String, String> renamed = new HashMap<>();

    public void stock(String variety, int price) {
        prices.put(variety, price);
    }

    /** Gives a listed variety a name that was never used, and keeps the old one working. */
    public void rename(String from, String to) {
        if (!prices.containsKey(from) || prices.containsKey(to) || renamed.containsKey(to)) {
            throw new IllegalArgumentException("cannot rename " + from);
        }
        prices.put(to, prices.remove(from));
        renamed.put(from, to);
    }

    public Integer priceOf(String variety) {
        Integer price = prices.get(variety);
        String name = renamed.get(variety);
        while (price == null && name != null) { // expect: warn
            price = prices.get(name);
            name = renamed.get(name);
        }
        return price;
    }

    public SeedCatalogue nextSeason() {
        SeedCatalogue next = new SeedCatalogue();
        next.prices.putAll(prices);
        for (Map.Entry<String, String> entry : renamed.entrySet()) {
            next.renamed.put(entry.getKey(), entry.getKey());
        }
        return next;
    }
}
