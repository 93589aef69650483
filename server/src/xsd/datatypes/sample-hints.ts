/** Tried in order against the words of a name, in lower case. A type takes the first of the texts that it allows. */
// prettier-ignore
const HINTS: readonly [words: RegExp, texts: readonly string[]][] = [
  [/\be? ?mail( address| addr)?$/, ["jane.doe@example.com", "john.doe@example.com", "a@example.com"]],
  [/\b(url|uri|href|link|website|endpoint|homepage)$/, ["https://example.com/", "https://example.com/other"]],
  [/\b(ip|ipv4)( address| addr)?$/, ["192.0.2.1", "192.0.2.2"]],
  [/\b(host|hostname|domain)( name)?$/, ["example.com", "example.org"]],
  [/\b(currency|ccy)( code| id| cd)?$/, ["EUR", "USD", "GBP", "978"]],
  [/\bcountry name$/, ["Germany", "France"]],
  [/\b(country|ctry|nationality)( code| id| cd)?$/, ["US", "DE", "FR", "USA", "DEU", "840"]],
  [/\b(language|lang)( code| id)?$/, ["en", "de", "fr", "eng"]],
  [/\b(locale|culture)( code)?$/, ["en-US", "de-DE", "en_US"]],
  [/\b(phone|telephone|mobile|fax|tel|msisdn)( number| no| nb)?$/, ["+12025550100", "+1-2025550100", "2025550100", "202-555-0100", "(202) 555-0100", "+1 202 555 0100", "+1-202-555-0100", "+1.2025550100", "02025550100"]],
  [/\b(zip|postal|post|postcode|zipcode)( code)?$/, ["12345", "54321", "12345-6789", "1234", "123456", "1234 AB", "SW1A 1AA", "K1A 0B1", "12-345", "12345678"]],
  [/\b(uuid|guid)$/, ["123e4567-e89b-42d3-a456-426614174000"]],
  [/\biban$/, ["DE89370400440532013000"]],
  [/\b(bic|bicfi|swift)( code)?$/, ["BANKDEFF", "BANKDEFFXXX"]],
  [/\b(first|given|middle|fore) ?name$/, ["Jane", "John"]],
  [/\b(last ?name|family name|surname)$/, ["Doe", "Roe"]],
  [/\b(full|customer|contact|person|holder) name$/, ["Jane Doe", "John Doe"]],
  [/\b(user ?name|login)$/, ["jdoe", "jroe"]],
  [/\b(password|passwd|pwd|passphrase)$/, ["password", "Passw0rd!", "Passw0rd"]],
  [/\b(state|province)( or province)? code$/, ["NY", "CA"]],
  [/\b(card|credit card)( number| no)$|^pan$/, ["4111111111111111"]],
  [/\b(company|organi[sz]ation)( name)?$/, ["Example Ltd"]],
  [/\b(street|address)( lines?)?( name| \d)?$/, ["1 Main Street", "2 High Street"]],
  [/\b(city|town)( name)?$/, ["Springfield", "Riverside"]],
  [/\b(mime|content|media) type$/, ["text/plain", "application/xml"]],
  [/\bfile ?name$/, ["example.txt"]],
  [/\btime ?zone$/, ["UTC"]],
  [/\b(birth ?date|birthday|date of birth|dob)$/, ["1990-01-15", "1990-01-15T00:00:00Z"]],
  [/\b(timestamp|date ?time|dt tm)$/, ["2025-01-15T09:30:00Z", "1736933400"]],
  [/\b(end|to|due|expiry|expiration)( \w+)? date$|\bdate to$/, ["2025-02-15", "2025-02-15T09:30:00Z"]],
  [/\b(date|dt)$|^date (of|from)\b|\b(fecha|datum)\b/, ["2025-01-15"]],
  [/\btime$/, ["09:30:00"]],
  [/\b(year|jahr|ano|anno|ejercicio)$/, ["2025"]],
  [/\b(amount|amt|price|cost|balance|fee|total)$/, ["100.00", "100", "9.99"]],
  [/\b(percent|percentage)$/, ["10"]],
  [/\b(latitude|lat)$/, ["48.8584"]],
  [/\b(longitude|lon|lng)$/, ["2.2945"]],
  [/\bmonth$/, ["1", "01"]],
  [/\b(offset|skip|start index)$/, ["0"]],
  [/\bage$/, ["35"]],
  [/\bport( number)?$/, ["8080"]],
  [/\b(page size|limit|max results)$/, ["10"]],
  [/\bversion$/, ["1.0", "1"]],
  [/\b(id|number|no|quantity|qty|count)$/, ["1"]],
];

/** Plausible values for an element or attribute of this name, the best first. */
export function hintedTexts(name: string): readonly string[] {
  const words = wordsIn(name);
  return HINTS.find(([expression]) => expression.test(words))?.[1] ?? [];
}

/** Whether a flag of this name switches a safeguard off, or destroys something. A sample is often sent as it is. */
export function isDrasticFlag(name: string): boolean {
  return /\b(force|delete|remove|purge|overwrite|override|replace|cascade|disable|ignore|skip|bypass|reset)\b/.test(
    wordsIn(name),
  );
}

function wordsIn(name: string): string {
  return name
    .replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|(?<=[A-Za-z])(?=\d)|[-_.]+/g, " ")
    .trim()
    .toLowerCase();
}

/** What patterns on strings commonly describe, whatever the name. */
export const COMMON_FORMATS: readonly string[] = [
  "2025-01-15",
  "15-01-2025",
  "15.01.2025",
  "15/01/2025",
  "2025-01-15T09:30:00Z",
  "2025-01-15T09:30:00",
  "2025-01-15T09:30:00+01:00",
  "09:30:00",
  "jane.doe@example.com",
  "https://example.com/",
];

/** Other ways to write a text, for a pattern that refuses the usual one: `15.01.2025`, `20250115`, `JANE`. */
export function spellingsOf(text: string): string[] {
  const [, year, month, day, time] = /^(\d{4})-(\d\d)-(\d\d)(?:T([\d:]+))?/.exec(text) ?? [];
  const bare = text.replace(/[^\p{L}\d]/gu, "");
  if (year === undefined) {
    const cased = [text, bare].flatMap((one) => [one, one.toUpperCase(), one.toLowerCase()]);
    const capital = bare.charAt(0).toUpperCase() + bare.slice(1).toLowerCase();
    return [...cased, capital, ...(/^\d\d:/.test(text) ? [text.slice(0, 5), bare.slice(0, 4)] : [])];
  }
  const orders = [
    [year, month, day],
    [day, month, year],
    [month, day, year],
    [year.slice(2), month, day],
    [day, month, year.slice(2)],
  ];
  const dates = orders.flatMap((fields) => ["-", "", "/", "."].map((separator) => fields.join(separator)));
  const clock = time ?? "09:30:00";
  const digits = `${year}${month}${day}${clock.replaceAll(":", "")}`;
  const moments = ["T", " "].flatMap((mark) =>
    ["", "Z", "+01:00", ".000Z"].map((zone) => `${dates[0]}${mark}${clock}${zone}`),
  );
  const both = [dates, [...moments, digits, digits.slice(0, -2)]];
  return [...(time ? both.reverse() : both).flat(), `${year}-${month}`, `${year}${month}`];
}
