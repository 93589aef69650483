/** The cases of the W3C suite on which Castile's verdict is not the expected one, by reason. */
export const MISSES: Record<string, string[]> = {
  "An import, include or redefine leads nowhere. XSD lets a processor pass over that; Castile reports it.": [
    "msData/annotations/annotA013.xsd",
    "msData/annotations/annotA014.xsd",
    "msData/datatypes/Facets/anyURI/anyURI_a002.xsd",
    "msData/datatypes/Facets/anyURI/anyURI_a002.xsd anyURI_a002.xml",
    "msData/datatypes/Facets/anyURI/anyURI_a006.xsd",
    "msData/datatypes/Facets/anyURI/anyURI_a008.xsd",
    "msData/schema/schB8.xsd",
    "msData/schema/schD8.xsd",
    "msData/schema/schE9.xsd",
    "msData/schema/schH9.xsd",
  ],
  "A location differs from its file in letter case, which only some file systems forgive.": [
    "msData/schema/schZ012_b.xsd",
  ],
  "A declaration that no instance uses names something undefined. XSD tolerates that; Castile reports it.": [
    "saxonData/Missing/missing002.xsd",
    "saxonData/Missing/missing002.xsd missing001.v1.xml",
    "saxonData/Missing/missing002.xsd missing001.n1.xml",
    "saxonData/Missing/missing003.xsd",
    "saxonData/Missing/missing003.xsd missing001.v1.xml",
    "saxonData/Missing/missing006.xsd",
    "saxonData/Missing/missing006.xsd missing001.v1.xml",
  ],
  "The suite's verdict contradicts the schema's own bound on a gDay or gMonth.": [
    "nistData/atomic/gDay/Schema+Instance/NISTSchema-SV-II-atomic-gDay-maxInclusive-2.xsd NISTXML-SV-II-atomic-gDay-maxInclusive-2-2.xml",
    "nistData/atomic/gDay/Schema+Instance/NISTSchema-SV-II-atomic-gDay-maxInclusive-2.xsd NISTXML-SV-II-atomic-gDay-maxInclusive-2-3.xml",
    "nistData/atomic/gDay/Schema+Instance/NISTSchema-SV-II-atomic-gDay-maxInclusive-2.xsd NISTXML-SV-II-atomic-gDay-maxInclusive-2-4.xml",
    "nistData/atomic/gMonth/Schema+Instance/NISTSchema-SV-II-atomic-gMonth-minExclusive-3.xsd NISTXML-SV-II-atomic-gMonth-minExclusive-3-2.xml",
    "nistData/atomic/gMonth/Schema+Instance/NISTSchema-SV-II-atomic-gMonth-minExclusive-3.xsd NISTXML-SV-II-atomic-gMonth-minExclusive-3-3.xml",
    "nistData/atomic/gMonth/Schema+Instance/NISTSchema-SV-II-atomic-gMonth-minExclusive-3.xsd NISTXML-SV-II-atomic-gMonth-minExclusive-3-5.xml",
    "nistData/atomic/gMonth/Schema+Instance/NISTSchema-SV-IV-atomic-gMonth-maxExclusive-2.xsd NISTXML-SV-IV-atomic-gMonth-maxExclusive-2-2.xml",
    "nistData/atomic/gMonth/Schema+Instance/NISTSchema-SV-IV-atomic-gMonth-maxExclusive-2.xsd NISTXML-SV-IV-atomic-gMonth-maxExclusive-2-4.xml",
    "nistData/atomic/gMonth/Schema+Instance/NISTSchema-SV-IV-atomic-gMonth-maxExclusive-2.xsd NISTXML-SV-IV-atomic-gMonth-maxExclusive-2-5.xml",
  ],
  "The schema uses an XSD 1.1 wildcard attribute, and strict rules judge as 1.0.": [
    "ibmData/instance_invalid/S3_10_6/s3_10_6ii04.xsd",
    "ibmData/instance_invalid/S3_10_1/s3_10_1ii09.xsd",
  ],
  "The suite accepts an attribute that is prohibited and fixed. By §3.2.2 the type has no such attribute.": [
    "msData/attribute/attP031.xsd attP031.xml",
  ],
  "The suite accepts a restriction that §3.9.6 (RecurseAsIfGroup) refuses.": ["msData/particles/particlesZ001.xsd"],
  "The suite refuses anyURI values such as // and \\, which Castile and Xerces accept.": [
    "msData/datatypes/Facets/anyURI/anyURI_b006.xsd",
  ],
};

export const MISSES_1_1: Record<string, string[]> = {
  "The suite refuses attribute groups in a circle, which §3.6.2.1 allows and other cases accept.": [
    "ibmData/schema_invalid/S3_4_2_4/s3_4_2_4si03.xsd",
  ],
};
