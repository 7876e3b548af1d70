/* Searches a unit's download for hard braking, and reports on an instant of it. The input's first
 * bytes are also read as a typed instant and a number. */
#include "fuzz/recorder.h"
#include "text/typed_instant.h"

static void check_braking(const tacho_braking *braking, void *context)
{
    (void)context;
    require(braking->start < braking->end && braking->from_kmh - braking->to_kmh >= 11);
}

static void examine(tacho_file *file, const tacho_verification *verification, size_t choice)
{
    tacho_incident *incident = NULL;
    const tacho_span *periods = NULL;
    size_t count = 0;
    require(tacho_incident_new(&incident, NULL) == TACHO_OK &&
            tacho_incident_add(incident, file, "input", verification, NULL) == TACHO_OK &&
            tacho_incident_find(incident, 0, check_braking, NULL, NULL) == TACHO_OK &&
            tacho_incident_periods(incident, &periods, &count, NULL) == TACHO_OK);
    tacho_incident_options options = {.at = count == 0 ? 0 : periods[choice % count].end - 20};
    incident_scene *scene = NULL;
    if (scene_new(incident, &options, &scene, NULL) == TACHO_OK) {
        byte_buffer report = {0};
        require(scene_write(scene, TACHO_INCIDENT_HTML, NULL, &report, NULL) == TACHO_OK);
        write_and_read_back(&scene->record);
        buffer_free(&report);
    }
    scene_free(scene);
    tacho_incident_free(incident);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char typed[48] = "";
    tacho_time instant = 0;
    bytes_copy((uint8_t *)typed, bytes_slice((tacho_bytes){data, size}, 0, sizeof typed - 1));
    require(instant_parse(typed, NULL, &instant, NULL) != TACHO_OK || instant > 0);
    require(!(magnitude(spreadsheet_number_read(typed).with_point) > LARGEST_DECIMAL));
    tacho_file *file = NULL;
    tacho_verification *verification = NULL;
    if (tacho_file_parse((tacho_bytes){data, size}, 0, &file, NULL) == TACHO_OK &&
        tacho_verify(fuzz_trust(), file, &verification, NULL) == TACHO_OK) {
        examine(file, verification, size);
    }
    tacho_verification_free(verification);
    tacho_file_free(file);
    return 0;
}
