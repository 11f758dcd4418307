import jakarta.persistence.ManyToMany;
import java.util.List;
import lombok.ToString;

@ToString // expect: warn
class Reader {
    @ManyToMany List<Club> clubs;
}

@ToString // expect: warn
class Club {
    @ManyToMany List<Book> books;
    @ManyToMany(mappedBy = "clubs") List<Reader> readers;
}

@ToString // expect: warn
class Book {
    @ManyToMany(mappedBy = "books") List<Club> clubs;
}
