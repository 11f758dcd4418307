public class Painter {
    /** The colour of a style, or else that of the nearest style that it is like. */
    public static String colour(Item.Style style) {
        if (style.setting("colour") instanceof Item.Word word) return word.text;
        if (style.setting("like") instanceof Item.Style model) {
            return colour(model); // expect: warn
        }
        return "black";
    }
}
