package peers;

final class Usage {

    static void exit(String text) {
        System.err.println("Usage: " + text);
        System.exit(2);
    }
}
