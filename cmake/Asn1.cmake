find_program(ASN1C asn1c REQUIRED)
file(GLOB asn1_modules CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/asn1/*.asn1)
set(asn1_output ${PROJECT_BINARY_DIR}/asn1)

add_custom_command(
    OUTPUT ${asn1_output}/all_types.c ${asn1_output}/all_runtime.c
    COMMAND ${CMAKE_COMMAND} -DASN1C=${ASN1C} -DMODULES=${PROJECT_SOURCE_DIR}/asn1
            -DOUTPUT=${asn1_output} -P ${PROJECT_SOURCE_DIR}/cmake/RunAsn1c.cmake
    DEPENDS ${asn1_modules} ${PROJECT_SOURCE_DIR}/cmake/RunAsn1c.cmake
    COMMENT "Generating the decoders with asn1c")

add_library(tacho_asn1 OBJECT ${asn1_output}/all_types.c ${asn1_output}/all_runtime.c)
target_include_directories(tacho_asn1 SYSTEM PUBLIC ${asn1_output})
target_include_directories(tacho_asn1 PRIVATE include src)
target_compile_definitions(tacho_asn1 PRIVATE ASN1_GENERATED_CODE _DEFAULT_SOURCE)
# asn1c's runtime shifts signed numbers into the sign bit and passes null to memcpy with length 0.
target_compile_options(tacho_asn1 PRIVATE -w -fwrapv -fno-sanitize=shift,nonnull-attribute,pointer-overflow
                       "SHELL:-include ddd/asn1_memory.h")
add_custom_target(tacho_asn1_headers DEPENDS ${asn1_output}/all_types.c)
add_dependencies(tacho_asn1 tacho_asn1_headers)
