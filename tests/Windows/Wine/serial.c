/* Loaded into each Wine process, so that a pseudo-terminal serves as a COM port and no real port does.
   docs/testing.md lists what goes wrong without each of these hooks. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdarg.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

/* The C library's own function. It is not safe in a signal handler, where Wine does call ioctl and writev. */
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

/* Wine passes a device's control code to its server as two pieces: this header, and then the input. */
struct control_header {
    uint32_t request, input_size, reply_size, code;
    uint8_t rest[48];
};

struct serial_timeouts {
    uint32_t read_interval, read_multiplier, read_constant, write_multiplier, write_constant;
};

enum { IOCTL_SERIAL_SET_TIMEOUTS = 0x1B001C, IOCTL_SERIAL_SET_WAIT_MASK = 0x1B0044 };

ssize_t writev(int descriptor, const struct iovec *pieces, int count)
{
    if (count != 2 || pieces[0].iov_len != sizeof(struct control_header))
        return syscall(SYS_writev, descriptor, pieces, count);

    uint32_t code = ((const struct control_header *)pieces[0].iov_base)->code;
    struct iovec message[] = { pieces[0], pieces[1] };

    /* To Windows, two times of MAXDWORD mean "return as soon as there is a byte". The nearest that Wine has is
       "return once the line has been silent for 1 ms". */
    struct serial_timeouts timeouts;
    if (code == IOCTL_SERIAL_SET_TIMEOUTS && message[1].iov_len == sizeof timeouts) {
        timeouts = *(const struct serial_timeouts *)message[1].iov_base;
        if ((timeouts.read_interval & timeouts.read_multiplier) == UINT32_MAX) {
            timeouts.read_interval = 1;
            timeouts.read_multiplier = 0;
            message[1].iov_base = &timeouts;
        }
    }

    ssize_t written = syscall(SYS_writev, descriptor, message, count);

    /* An empty mask ends WaitCommEvent, but Wine only notices at its next poll. The port must not close sooner. */
    if (written > 0 && code == IOCTL_SERIAL_SET_WAIT_MASK && message[1].iov_len == sizeof(uint32_t)
        && *(const uint32_t *)message[1].iov_base == 0)
        nanosleep(&(struct timespec){ .tv_nsec = 100 * 1000 * 1000 }, NULL);
    return written;
}
