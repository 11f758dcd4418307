import java.lang.constant.ClassDesc;
import javax.swing.tree.TreePath;

public class Parents {
    public static void groups(ThreadGroup group) {
        while (group.getParent() != null) group = group.getParent(); // expect: safe
    }

    public static void items(Class<?> type) {
        while (type.isArray()) type = type.componentType(); // expect: safe
    }

    public static void items(ClassDesc type) {
        while (type.isArray()) type = type.componentType(); // expect: safe
    }

    public static void itemsAndBack(ClassDesc type) {
        while (type.isArray()) type = type.componentType().arrayType(); // expect: unsafe
    }

    public static void paths(TreePath path) {
        while (path != null) path = path.getParentPath(); // expect: safe
    }

    public static void pathsAndBack(TreePath path) {
        while (path != null) path = path.getParentPath().pathByAddingChild("again"); // expect: unsafe
    }
}
