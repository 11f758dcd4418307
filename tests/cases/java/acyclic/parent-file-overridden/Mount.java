import java.io.File;

public class Mount extends File {
    private File above;

    public Mount(String name) {
        super(name);
    }

    public void attach(File above) {
        this.above = above;
    }

    @Override
    public File getParentFile() {
        return above;
    }

    public static void climb(File file) {
        while (file != null) file = file.getParentFile(); // expect: unsafe
    }
}
