/* The libFuzzer target for READER. */
#include "fuzz/reading.h"
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    reading r;
    read_bytes(&r, &READER, bytes, size);
    if (r.broken) {
        text_print(stderr, "ERROR: a rule is broken: %s\n%s\n", r.broken,
                   r.refused ? r.why.text : r.meaning.bytes);
        abort();
    }
    free(r.meaning.bytes);
    return 0;
}
