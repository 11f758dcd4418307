// The classes that the language itself needs.

package java.lang;

/** Has a row of items: an array, a collection or a map. */
interface $Container {}

class $Array implements $Container {}

/** An array of a primitive type. */
class $Numbers {}

/** Any class that is neither in the sources nor modelled. */
class $Foreign {}

/** Its one object has the static fields. */
class $Globals {}
