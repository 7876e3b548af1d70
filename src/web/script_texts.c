/* The texts that office.js shows. It fills in each %s itself, and knows no plurals. */
#include "base/json.h"
#include "web/layout.h"

static const char *const texts[][2] = {
    {"didNotWork", TR_LATER("That did not work")},
    {"noAnswer", TR_LATER("tacho does not answer; start it again")},
    {"notSent", TR_LATER("it cannot be sent; more than 256 MiB must go in parts")},
    {"tickFirst", TR_LATER("Tick the rows that you mean first.")},
    {"partKept", TR_LATER("What was received is kept as %s")},
    {"pair", TR_LATER("The unit shows %s too")},
    {"secondsLeft", TR_LATER("%s, %s s left")},
    {"minutesLeft", TR_LATER("%s, %s min left")},
    {"cardRunning", TR_LATER("Downloading the card")},
    {"unitRunning", TR_LATER("Downloading the unit")},
    {"cardDone", TR_LATER("The card is downloaded")},
    {"unitDone", TR_LATER("The unit is downloaded")},
    {"cardDoubtful", TR_LATER("The card is downloaded, but not authentic")},
    {"unitDoubtful", TR_LATER("The unit is downloaded, but not authentic")},
    {"unitWithheld", TR_LATER("The unit is downloaded, but it withheld days")},
    {"cancelled", TR_LATER("The download was cancelled")},
    {"downloadFailed", TR_LATER("The download failed")},
    {"adding", TR_LATER("Adding files")},
    {"noFiles", TR_LATER("There are no files in it")},
    {"allInOrder", TR_LATER("Every file is in order")},
    {"needAttention", TR_LATER("Files that need your attention: %s")},
    {"sum", TR_LATER("%s added, %s already there, %s not taken")},
    {"sumWithQuarantine", TR_LATER("%s added, %s already there, %s not taken, %s in quarantine")},
    /* What became of a file, by its outcome or verdict */
    {"failed", TR_LATER("%s: it could not be read, and is not in the archive. Try again, or ask "
                        "for another copy.")},
    {"quarantined",
     TR_LATER("%s: its start is lost, so it is in quarantine and does not count. Download again.")},
    {"invalid",
     TR_LATER("%s: it is damaged or was changed. It is kept, but does not count. Download again.")},
    {"countsInPart", TR_LATER("%s: one part of it is damaged. The rest counts. Download again.")},
    {"untrusted", TR_LATER("%s: no known authority vouches for it. It is kept, but does not count. "
                           "Ask where it came from.")},
    {"incomplete", TR_LATER("%s: the download broke off or lacks parts. It is kept, but does not "
                            "count. Download again.")},
    {"unreadable", TR_LATER("%s: it cannot be read as a download. Download again.")},
    {"unchecked", TR_LATER("%s: it is kept, but its signatures could not be checked.")},
    {"inconsistent",
     TR_LATER("%s: this US log is not consistent. It is kept, and used all the same.")},
    {"skipped", TR_LATER("%s: skipped, since it is no download of a card or a unit.")},
    {"authentic", TR_LATER("%s: authentic")},
};

void html_script_texts(byte_buffer *out)
{
    byte_buffer json = {0};
    json_open_object(&json, NULL);
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        json_put_string(&json, texts[i][0], tr(texts[i][1]));
    }
    json_close_object(&json);
    html(out, " data-texts=\"%s\"", buffer_string(&json));
    out->failed |= json.failed;
    buffer_free(&json);
}
