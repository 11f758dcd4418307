// `Order` may be a list through its unseen superclass, but its own overload would still be the narrower.
import java.util.List;

public class Orders {
    public static class Order extends com.vendor.Entity {}

    public interface Store extends com.vendor.Table {
        default void drop(String key) {
            remove(query(key)); // expect: none
        }
    }

    public interface Shelf {
        void remove(String key);
    }

    public static class StoredShelf implements Shelf {
        public Store store;

        public void remove(String key) {
            store.drop(key); // expect: none
        }
    }

    public void cancel(Order order) {}

    public void cancel(List<Order> orders) {
        for (Order order : orders) cancel(order); // expect: none
    }
}
