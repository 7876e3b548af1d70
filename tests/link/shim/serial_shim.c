/* Preloaded, this lets libserialport take a pseudo-terminal for a port, and writes each setting of
 * the line to $SERIAL_SHIM_LOG. The two bytes that first follow the text $SERIAL_SHIM_NOISE_AFTER
 * arrive with a wrong bit. */
#include <dlfcn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#define NEXT(name) ((__typeof__(name) *)dlsym(RTLD_NEXT, #name))

static int is_pretended(const char *path)
{
    return strncmp(path, "/sys/class/tty/pts/", strlen("/sys/class/tty/pts/")) == 0;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's names are reserved */
int lstat(const char *path, struct stat *facts)
{
    if (!is_pretended(path)) {
        return NEXT(lstat)(path, facts);
    }
    *facts = (struct stat){.st_mode = S_IFLNK};
    return 0;
}

/* What a libserialport built before glibc 2.33 calls. */
int old_lstat(int version, const char *path, struct stat *facts) __asm__("__lxstat");

int old_lstat(int version, const char *path, struct stat *facts)
{
    (void)version;
    return lstat(path, facts);
}

ssize_t readlink(const char *path, char *target, size_t size)
{
    return is_pretended(path) ? snprintf(target, size, "../../devices/platform/serial")
                              : NEXT(readlink)(path, target, size);
}

int ioctl(int descriptor, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (request == TIOCMGET) {
        *(int *)argument = 0;
    }
    int is_modem = request == TIOCMGET || request == TIOCMBIS || request == TIOCMBIC;
    return is_modem ? 0 : NEXT(ioctl)(descriptor, request, argument);
}

/* A pseudo-terminal refuses parity, so it is kept here. */
static tcflag_t parity;
static tcflag_t input_flags;
static int port = -1;

int tcgetattr(int descriptor, struct termios *settings)
{
    int result = NEXT(tcgetattr)(descriptor, settings);
    settings->c_cflag |= parity;
    return result;
}

int tcsetattr(int descriptor, int when, const struct termios *settings)
{
    const char *path = getenv("SERIAL_SHIM_LOG");
    FILE *log = path == NULL ? NULL : fopen(path, "ae");
    tcflag_t flags = settings->c_cflag;
    parity = flags & (PARENB | PARODD);
    input_flags = settings->c_iflag;
    port = descriptor;
    if (log != NULL) {
        speed_t speed = cfgetospeed(settings);
        fprintf(log, "%s %c%c%c%s%s\n",
                speed == B9600     ? "9600"
                : speed == B115200 ? "115200"
                                   : "other",
                (flags & CSIZE) == CS8 ? '8' : '?', parity == PARENB ? 'E' : '?',
                flags & CSTOPB ? '2' : '1', settings->c_iflag & INPCK ? " checked" : "",
                (flags & CRTSCTS) || (settings->c_iflag & (IXON | IXOFF)) ? " flow" : "");
        fclose(log);
    }
    struct termios accepted = *settings;
    accepted.c_cflag &= ~parity;
    return NEXT(tcsetattr)(descriptor, when, &accepted);
}

/* As POSIX has a driver do, a wrong parity makes a zero only under these settings. */
static char with_wrong_bit(char byte)
{
    int checks = (parity & PARENB) != 0 && (input_flags & (INPCK | IGNPAR | PARMRK)) == INPCK;
    return (char)(checks ? 0 : byte ^ 1);
}

ssize_t read(int descriptor, void *buffer, size_t size)
{
    static size_t matched;
    static int spoilt;
    const char *text = getenv("SERIAL_SHIM_NOISE_AFTER");
    char *bytes = buffer;
    ssize_t count = NEXT(read)(descriptor, buffer, size);
    for (ssize_t i = 0; text != NULL && descriptor == port && spoilt < 2 && i < count; i++) {
        if (text[matched] == '\0') {
            bytes[i] = with_wrong_bit(bytes[i]);
            spoilt++;
        } else {
            matched = bytes[i] == text[matched] ? matched + 1 : bytes[i] == text[0];
        }
    }
    return count;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
