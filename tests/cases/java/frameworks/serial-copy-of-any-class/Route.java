import java.io.ObjectInputStream;
import java.io.Serializable;

public class Route implements Serializable {
    private final Route rest;

    public Route(Route rest) {
        this.rest = rest;
    }

    public int length() {
        int length = 0;
        for (Route route = this; route != null; route = route.rest) length++; // expect: safe
        return length;
    }

    public static Object restore(java.io.InputStream bytes) throws Exception {
        return new ObjectInputStream(bytes).readObject();
    }
}
