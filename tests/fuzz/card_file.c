#include "fuzz/download_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_download((tacho_bytes){data, size}, false);
    return 0;
}
