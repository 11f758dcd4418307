import java.io.File;
import java.nio.file.Path;

public class Folders {
    public static File existing(File file) {
        while (file != null && !file.exists()) file = file.getParentFile(); // expect: safe
        return file;
    }

    public static int depth(Path path) {
        return path == null ? 0 : 1 + depth(path.getParent()); // expect: safe
    }

    public static void absolute(Path path) {
        while (path != null) path = path.getParent().toAbsolutePath(); // expect: unsafe
    }

    public static void ofAVendor(com.vendor.Path path) {
        while (path != null) path = path.getParent(); // expect: conditional
    }
}
