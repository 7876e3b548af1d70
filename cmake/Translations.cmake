# Compiles po/*.po, and builds the catalogues into the library (src/text/translate.c).
set(languages de pl es fr it ro nl uk)

if(CMAKE_SCRIPT_MODE_FILE)
    set(code "/* Generated. */\n")
    foreach(language IN LISTS languages)
        execute_process(COMMAND ${MSGFMT} --no-hash --endianness=little -o ${OUTPUT}.mo
                                ${SOURCE}/${language}.po COMMAND_ERROR_IS_FATAL ANY)
        file(READ ${OUTPUT}.mo hex HEX)
        string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${hex}")
        string(APPEND code "static const unsigned char ${language}[] = \"${bytes}\";\n")
    endforeach()
    list(JOIN languages ", " all)
    file(WRITE ${OUTPUT} "${code}const unsigned char *translation_catalogues[] = {${all}};\n")
    return()
endif()

find_program(MSGFMT msgfmt REQUIRED)
list(TRANSFORM languages REPLACE ".+" "${PROJECT_SOURCE_DIR}/po/\\0.po" OUTPUT_VARIABLE catalogues)
set(translations_source ${PROJECT_BINARY_DIR}/translations.c)
add_custom_command(OUTPUT ${translations_source}
    COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR}/po -DOUTPUT=${translations_source}
            -DMSGFMT=${MSGFMT} -P ${CMAKE_CURRENT_LIST_FILE}
    DEPENDS ${catalogues} ${CMAKE_CURRENT_LIST_FILE})
set_source_files_properties(${translations_source} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
