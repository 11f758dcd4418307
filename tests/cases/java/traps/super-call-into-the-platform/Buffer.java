public class Buffer {
    @Override
    protected void finalize() throws Throwable {
        super.finalize(); // expect: none
    }
}
