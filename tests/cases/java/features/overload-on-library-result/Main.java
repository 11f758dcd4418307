import java.io.File;

public class Main {
    public void load(File file) {
        load(file.getPath()); // expect: none
    }

    public void load(String path) {}
}
