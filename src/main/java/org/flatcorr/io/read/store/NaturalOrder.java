package org.flatcorr.io.read.store;

/** Orders names as people do: runs of digits by their value, and letters whatever their case. */
public final class NaturalOrder {
    private NaturalOrder() {}

    public static int compare(String left, String right) {
        int order = key(left).compareTo(key(right));
        return order != 0 ? order : left.compareTo(right);
    }

    /** The name with each number replaced by a 0, its count of digits, and those digits. */
    private static String key(String name) {
        StringBuilder key = new StringBuilder();
        for (int at = 0; at < name.length(); ) {
            int end = at;
            while (end < name.length() && name.charAt(end) >= '0' && name.charAt(end) <= '9') {
                end++;
            }
            if (end == at) {
                key.append(Character.toLowerCase(name.charAt(at++)));
                continue;
            }
            while (at < end - 1 && name.charAt(at) == '0') {
                at++;
            }
            key.append('0').append((char) (end - at)).append(name, at, end);
            at = end;
        }
        return key.toString();
    }
}
