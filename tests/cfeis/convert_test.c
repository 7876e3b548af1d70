/* Decoding to JSON and CSV, and encoding what people write. */
#include "cfeis/submissions.h"

#define CAR_LINE "C1A7702 2001 03 415 04 INVENTED COUPE"
#define KEY "'Manufacturer Code':7702,'Model Year':2001,'Division Code':3,'Car Line Code':415"

/* With apostrophes for quotation marks. */
static const char *json(const char *text)
{
    char *copy = (char *)formatted("%s", text);
    for (char *mark = copy; (mark = strchr(mark, '\'')) != NULL;) {
        *mark = '"';
    }
    return copy;
}

static const char *car_line(const char *more_fields)
{
    return json(formatted("{'records':[{'record':'C1','fields':{" KEY "%s}}]}", more_fields));
}

Test(decode, values_have_their_types_and_meanings)
{
    const char *text = decoded("\n" CAR_LINE "                                     I 007.5\nZZ\n");
    cr_assert_str_eq(
        text,
        json("{'file':'input','line':2,'subsystem':'carline','ended':true,'records':["
             "{'record':'C1','line':2,'fields':{'Process Code':{'code':'A','name':'add'}," KEY
             ",'Class Code':{'code':'04','name':'compact car','inferred':true},"
             "'Full Carline Name':'INVENTED COUPE','Abbr Carline Name':null,"
             "'Domestic/Import Code':{'code':'I','name':'imported'},'Import Content':7.5},"
             "'inferred':[]},{'record':'ZZ','line':3,'fields':{},'inferred':[]}]}\n"),
        "%s", text);
    text = decoded(sketch("T1|Test Date=03/12/69\nZZ"));
    assert_contains(text, json("'Test Date':{'text':'03/12/69','day':'2069-03-12'}"));
    assert_contains(text, json("'inferred':['Test Purpose','Test Date',"));
}

Test(decode, nothing_of_a_faulty_file_is_dropped_or_mended)
{
    const char *text = decoded("WHAT IS THIS\nC1A77O2X2001 03 415 77\n");
    cr_assert_eq(json_array_size(json_lines(text)), 2);
    assert_contains(
        text,
        json("{'record':null,'line':1,'uninterpreted':[{'column':1,'text':'WHAT IS THIS'}]}"));
    assert_contains(text, json("'Manufacturer Code':'77O2'"));
    assert_contains(text, json("'Class Code':{'code':'77','name':null}"));
    assert_contains(text, json("'uninterpreted':[{'column':8,'text':'X'}]"));
    cr_assert_str_eq(findings_of_encoding(text),
                     "1 error unknown-record -\n2 error not-a-number Manufacturer Code\n"
                     "2 warning unknown-code Class Code\n2 error outside-fields -\n"
                     "2 error no-end -\n");
}

Test(decode, text_in_doubted_columns_comes_back)
{
    const char *text = "S1M       A7702SCH1\nS2   OLD  NAME   01\nZZ\n";
    cr_assert_str_eq(encoded(decoded(text)), text);
    cr_assert_str_eq(encoded(decoded("S1     M  A7702SCH1\nSP 12  012.0\nZZ")),
                     "S1M       A7702SCH1\nSP012 0012.0\nZZ\n");
    assert_contains(findings_of_encoding(decoded("S1M       A7702SCH1\nS7021 X\nZZ")),
                    "1 error does-not-fit -\n");
}

Test(decode, csv_keeps_text_from_being_a_formula)
{
    write_scratch("a.txt",
                  bytes_of_text(sketch("C1|Full Carline Name==1+1|Abbr Carline Name=A\"B;@C|Import "
                                       "Content=-01.5\nC2\nZZ\nC1D\nZZ")));
    outcome ended = expect_status(0, run_cfeis("decode", "--csv", "c1", "a.txt"));
    cr_assert_str_eq(
        ended.out,
        "file,transaction,line,Process Code,Manufacturer Code,Model Year,Division Code,"
        "Car Line Code,Class Code,Full Carline Name,Abbr Carline Name,"
        "Domestic/Import Code,Import Content\n"
        "a.txt,1,1,,1,1970,1,1,,'=1+1,\"A\"\"B;'@C\",,-1.5\n"
        "a.txt,2,4,D,1,1970,1,1,,,,,\n",
        "%s", ended.out);
    assert_contains(ended.err, "a.txt has 1 error");
}

Test(encode, plain_values_will_do_and_the_end_is_added)
{
    cr_assert_str_eq(
        encoded(car_line(",'Process Code':'A','Class Code':4,"
                         "'Full Carline Name':' INVENTED COUPE ','Import Content':null")),
        CAR_LINE "\nZZ\n");
}

static const char *spelled(const char *before, const char *name, const char *value)
{
    json_t *transaction = json_of(decoded(sketch(formatted("%s\nZZ", before))));
    const json_t *records = json_object_get(transaction, "records");
    const json_t *record = json_array_get(records, json_array_size(records) - 2);
    json_object_set(json_object_get(record, "fields"), name,
                    json_array_get(json_of(json(formatted("[%s]", value))), 0));
    char *text = json_dumps(transaction, 0);
    free_at_exit(free, text);
    const char *lines = encoded(text);
    const cfeis_subsystem *subsystem = NULL;
    const char *type = string_in(record, "record");
    cfeis_span columns = cfeis_field_named(cfeis_layout_named(type, &subsystem), name)->columns;
    return formatted("%.*s", (int)cfeis_width(columns), strstr(lines, type) + columns.first - 1);
}

Test(encode, numbers_are_filled_and_never_rounded)
{
    static const char *const cases[][4] = {
        {"C1", "Import Content", "7", "007.0"},
        {"C1", "Import Content", "'7.50'", "007.5"},
        {"C1", "Import Content", "7.125", "7.125"},
        {"C1", "Import Content", "0.0625", ".0625"},
        {"C1", "Import Content", "-0.0", "000.0"},
        {"C1", "Car Line Code", "5.0", "005"},
        {"V1\nVT", "Electric Dynamometer Target Coefficient B", "-0.0125", "-.01250"},
        {"V1\nVT", "Electric Dynamometer Target Coefficient B", "-1.25", "-1.2500"},
        {"V1\nVT", "Electric Dynamometer Target Coefficient A", "-3.5", "-03.500"},
        {"V1\nVF", "MFR Nominal Main Fuel Tank Capacity", "123456", "123456"},
        {"T1", "Test Date", "'01311997'", "01311997"},
        {"T1", "Test Date", "'1997-01-31'", "19970131"},
        {"T1", "Test Date", "{'day':'1997-01-31'}", "19970131"},
        {"T1", "Test Date", "19970131", "19970131"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *found = spelled(cases[i][0], cases[i][1], cases[i][2]);
        cr_assert_str_eq(found, cases[i][3], "%s gave %s", cases[i][2], found);
    }
}

Test(encode, what_cannot_be_written_is_an_error)
{
    static const char *const cases[][2] = {
        {",'Import Content':7.12345", "does-not-fit Import Content"},
        {",'Import Content':1e300", "does-not-fit Import Content"},
        {",'Abbr Carline Name':'1234567890123456789012'", "does-not-fit Abbr Carline Name"},
        {",'Import Content':100.1", "out-of-range Import Content"},
        {",'Full Carline Name':'A\\nZZ'", "not-ascii Full Carline Name"},
        {",'Colour':'red'", "unknown-field Colour"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_assert_str_eq(findings_of_encoding(car_line(cases[i][0])),
                         formatted("1 error %s\n", cases[i][1]));
    }
    cr_assert_str_eq(findings_of_encoding(json("{'records':[{'record':'FS','fields':{"
                                               "'Manufacturer Code':77020}}]}")),
                     "1 error does-not-fit Manufacturer Code\n");
}

Test(encode, objects_may_follow_one_another_or_stand_in_an_array)
{
    const char *one = car_line(",'Full Carline Name':'}\\'{'");
    const char *twice = formatted("%s%s", encoded(one), encoded(one));
    cr_assert_str_eq(encoded(formatted("\xEF\xBB\xBF%s\r\n\r\n%s\r\n", one, one)), twice);
    cr_assert_str_eq(encoded(formatted("[\n%s,\n%s\n]\n", one, one)), twice);
    cr_assert_str_eq(
        findings_of_encoding(json(formatted(
            "%s\n{'records':[\n{'record':'C1','fields':{" KEY "}},\n{'record':'C9'}]}", one))),
        "4 error unknown-record -\n");
}

Test(encode, json_of_the_wrong_shape_names_its_line_and_cause)
{
    static const char *const cases[][2] = {
        {"{'records':\n[}", "line 3: this is not JSON"},
        {"{'records':[],\n'records':[]}", "line 3: this is not JSON: duplicate"},
        {"{'records':[{'record':'C1'", "line 2: this is not JSON"},
        {"C1A7702", "line 2: expected a transaction as a JSON object"},
        {"{}", "line 2: 'records' must be a list"},
        {"{'records':[7]}", "line 2, record 1: 'record' must be the name"},
        {"{'records':[\n{'record':'C1'}]}", "line 3, record 1: 'fields' must be an object"},
        {"{'records':[{'record':'C1','fields':{'Model Year':true}}]}",
         "'Model Year' must be a text"},
        {"{'records':[{'record':'ZZ','uninterpreted':[{'column':0,'text':'X'}]}]}",
         "'uninterpreted' must be"},
        {"{'records':[{'record':'T1','fields':{'Test "
         "Date':{'text':'19970131','day':'1997-02-01'}}}]}",
         "'text' and 'day' agree"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(findings_of_encoding(formatted("%s\n%s", car_line(""), json(cases[i][0]))),
                        json(cases[i][1]));
    }
    assert_contains(findings_of_encoding(formatted("[%s\n", car_line(""))), "line 2: expected ','");
    assert_contains(findings_of_encoding(formatted("[%s] x", car_line(""))), "nothing after");
}
