// A constant can only name an earlier one.
public enum Level {
    ERROR(null), WARNING(ERROR), INFO(WARNING);

    private final Level above;

    Level(Level above) { this.above = above; }

    public boolean includes(Level other) {
        for (Level level = this; level != null; level = level.above) { // expect: safe
            if (level == other) return true;
        }
        return false;
    }
}
