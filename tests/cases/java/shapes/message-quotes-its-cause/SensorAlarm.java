/** An alarm whose text says what lies behind it, if the reading itself looks normal. */
public class SensorAlarm extends RuntimeException {
    private final int reading;

    public SensorAlarm(int reading) {
        this.reading = reading;
    }

    @Override
    public String getMessage() {
        if (reading < 100) {
            return "normal reading, alarm raised by " + getCause(); // expect: warn
        }
        return "reading too high: " + reading;
    }
}
