package peers;

import java.util.Arrays;

/**
 * An rpc/encoded service. Axis reads parameter names from the bytecode (javac -g) and cannot
 * parse invokedynamic, so this class must not use lambdas or string concatenation.
 */
public class People {

    public static class Person {

        public String name;
        public int age;
        public Person manager;
        private String[] tags; // as a public field, Axis would flatten the array and contradict its own WSDL

        public String[] getTags() {
            return tags;
        }

        public void setTags(String[] tags) {
            this.tags = tags;
        }
    }

    public int sum(int[] values) {
        return Arrays.stream(values).sum();
    }

    public Person echoPerson(Person person) {
        return person;
    }

    public Person[] echoPeople(Person[] people) {
        return people;
    }

    /** All members share one manager, so several hrefs point at one multiRef. */
    public Person[] team(int size) {
        Person manager = person("Boss", null);
        Person[] team = new Person[size];
        for (int i = 0; i < size; i++) team[i] = person("Member %d".formatted(i), manager);
        return team;
    }

    /** A person who is their own manager: a multiRef cycle. */
    public Person cycle() {
        Person person = person("Loop", null);
        return (person.manager = person);
    }

    private static Person person(String name, Person manager) {
        Person person = new Person();
        person.name = name;
        person.age = 40;
        person.tags = new String[] { "a", "b" };
        person.manager = manager;
        return person;
    }
}
