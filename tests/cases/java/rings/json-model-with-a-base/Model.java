import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.List;

abstract class Part {}

class Note extends Part {
    @JsonIgnore public String draft;
}

class Board extends Part {
    private List<Column> columns;

    public List<Column> getColumns() { return columns; }
}

class Column extends Part {
    private Board parentBoard;

    public Board getParentBoard() { return parentBoard; } // expect: warn
}

class Shelf {
    private List<Box> boxes;

    public List<Box> getBoxes() { return boxes; }
}

class Box {
    private Shelf parentShelf;

    public Shelf getParentShelf() { return parentShelf; } // expect: none
}
