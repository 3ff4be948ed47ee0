/* Loaded into each Wine process, so that a pseudo-terminal serves as a COM port and no real port does. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <termios.h>
#include <unistd.h>

/* The C library's own function. It is not safe in a signal handler, where Wine does call ioctl. */
#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

/* Wine probes for the machine's own ports at each start. A test must never reach what is plugged into them. */
int access(const char *path, int mode)
{
    if (fnmatch("/dev/tty[SUA]*", path, 0) != 0)
        return REAL(access)(path, mode);

    errno = ENOENT;
    return -1;
}

/* A pseudo-terminal has no modem lines. Here they can be set, and they all read as raised. */
int ioctl(int descriptor, unsigned long request, ...)
{
    va_list rest;
    va_start(rest, request);
    int *value = va_arg(rest, int *);
    va_end(rest);

    switch (request) {
    case TIOCMGET:
    case TIOCMSET:
    case TIOCMBIS:
    case TIOCMBIC:
        if (!isatty(descriptor))
            break;
        if (request == TIOCMGET)
            *value = TIOCM_CAR | TIOCM_CTS | TIOCM_DSR | TIOCM_DTR | TIOCM_RTS;
        return 0;
    }
    return syscall(SYS_ioctl, descriptor, request, value);
}

/* A pseudo-terminal has no parity either, and the AMPV's default is even. */
int tcsetattr(int descriptor, int moment, const struct termios *wanted)
{
    struct termios possible = *wanted;
    possible.c_cflag &= ~PARENB;
    return REAL(tcsetattr)(descriptor, moment, &possible);
}
