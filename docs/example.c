/* Downloads a driver's card into this folder, verifies the file and prints its days.
 *
 *   cc example.c $(pkg-config --cflags --libs tacho) -o example
 *   ./example                    the card in a reader
 *   ./example CAPTURE [ROOTS]    a recorded one, trusting these roots too
 */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <tacho/tacho.h>

static tacho_status print_days(tacho_file *file, tacho_verdict verdict, tacho_error *error)
{
    tacho_timeline *timeline = NULL;
    const tacho_day *days = NULL;
    size_t count = 0;
    tacho_status status = tacho_timeline_new(&timeline, error);
    if (status == TACHO_OK) {
        status = tacho_timeline_add(timeline, file, verdict, error);
    }
    if (status == TACHO_OK) {
        status = tacho_timeline_days(timeline, &days, &count, error);
    }
    for (size_t i = 0; status == TACHO_OK && i < count; i++) {
        char date[16];
        time_t start = (time_t)days[i].date;
        strftime(date, sizeof date, "%Y-%m-%d", gmtime(&start));
        printf("%s %4d min driving %4d min work\n", date, days[i].minutes[TACHO_DRIVING],
               days[i].minutes[TACHO_WORK]);
    }
    tacho_timeline_free(timeline);
    return status;
}

static tacho_status print_card(const char *path, tacho_trust *trust, tacho_error *error)
{
    tacho_file *file = NULL;
    tacho_verification *verification = NULL;
    tacho_status status = tacho_file_open(path, 0, &file, error);
    if (status == TACHO_OK) {
        status = tacho_verify(trust, file, &verification, error);
    }
    if (status == TACHO_OK) {
        const tacho_summary *summary = tacho_file_summary(file);
        printf("%s %s: %s\n", summary->first_names, summary->surname,
               tacho_verdict_name(verification->verdict));
        status = print_days(file, verification->verdict, error);
    }
    tacho_verification_free(verification);
    tacho_file_free(file);
    return status;
}

int main(int count, char **words)
{
    tacho_download_options options = {.replay = count > 1 ? words[1] : NULL};
    tacho_download_result result;
    tacho_error error;
    tacho_status status = tacho_trust_new(&options.trust, &error);
    if (status == TACHO_OK && count > 2) {
        status = tacho_trust_add(options.trust, words[2], &error);
    }
    if (status == TACHO_OK) {
        status = tacho_download_card(&options, &result, &error);
    }
    if (status == TACHO_OK) {
        status = print_card(result.files[0].path, options.trust, &error);
    }
    if (status != TACHO_OK) {
        fprintf(stderr, "%s\n", error.message);
    }
    tacho_trust_free(options.trust);
    return status == TACHO_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
