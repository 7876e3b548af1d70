add_compile_options(-ffunction-sections -fdata-sections -fno-semantic-interposition
                    -fstack-protector-strong)

if(TACHO_SANITIZE)
    add_compile_options(-fsanitize=${TACHO_SANITIZE} -fno-sanitize-recover=all
                        -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${TACHO_SANITIZE})
endif()
if(TACHO_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link)
    add_link_options(-fsanitize=fuzzer-no-link)
endif()

# For our own code; the generated decoders are not held to these.
add_library(tacho_warnings INTERFACE)
target_compile_options(tacho_warnings INTERFACE
    -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
    -Wformat=2 -Wundef -Wvla -Wwrite-strings -Wpointer-arith
    $<$<C_COMPILER_ID:GNU>:-Wformat-truncation=0 -Wduplicated-cond -Wlogical-op>
    $<$<BOOL:${TACHO_WERROR}>:-Werror>)
