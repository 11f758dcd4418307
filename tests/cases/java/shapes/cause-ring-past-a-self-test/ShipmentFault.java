/** A failure at one depot, which may stem from a failure at another. */
public class ShipmentFault extends Exception {
    private final String depot;

    public ShipmentFault(String depot) {
        super("held up at " + depot);
        this.depot = depot;
    }

    public boolean involves(String wanted) {
        if (depot.equals(wanted)) return true;
        Throwable reason = getCause();
        if (reason == this) return false;
        if (reason instanceof ShipmentFault earlier) {
            return earlier.involves(wanted); // expect: warn
        }
        return false;
    }
}
