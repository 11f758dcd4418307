package history;

final class Step {
    Step below;

    Step(Step below) { this.below = below; }
}
