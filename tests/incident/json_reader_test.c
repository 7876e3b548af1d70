/* Reading JSON, and naming its lines. */
#include "support/support.h"
#include "text/json_reader.h"

Test(json_reader, a_container_knows_its_line_whatever_strings_hold)
{
    json_document document;
    const char *text =
        "\xEF\xBB\xBF{\"z\": \"{[\\\"{\\\\\",\r\n \"a\": [1,\r\n{},\r\n\r\n{\"b\":2}]}";
    assert_ok(json_document_open(&document, bytes_of_text(text), "a.json", &error));
    json_t *list = json_object_get(document.root, "a");
    cr_assert_eq(json_document_line(&document, document.root), 1);
    cr_assert_eq(json_document_line(&document, list), 2);
    cr_assert_eq(json_document_line(&document, json_array_get(list, 2)), 5);
    cr_assert_str_eq(json_unknown_key(document.root, (const char *const[]){"z", NULL}), "a");
    cr_assert_null(json_unknown_key(document.root, (const char *const[]){"a", "z", NULL}));
    json_document_close(&document);
}

Test(json_reader, a_fault_names_its_line)
{
    static const char *const faulty[] = {"{\n\"a\": 1,\n\"a\": 2}", "{\n\"a\": 1,\n}", "[\n\n"};
    for (size_t i = 0; i < COUNT_OF(faulty); i++) {
        json_document document;
        tacho_error error;
        cr_assert_eq(json_document_open(&document, bytes_of_text(faulty[i]), "a.json", &error),
                     TACHO_ERROR_INPUT);
        assert_contains(error.message, "a.json, line 3: this is not JSON");
        json_document_close(&document);
    }
}
