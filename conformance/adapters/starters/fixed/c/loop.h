/* The adapter protocol: requests in, replies out. You need not edit this file. */
#ifndef LOOP_H
#define LOOP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Octets and strings of a request last until its reply: copy what you keep. */
struct bytes {
    const uint8_t *data;
    size_t length;
};

/* Leaves the request at once, by longjmp, and answers it with {"error": ...}. Formats as printf. */
_Noreturn void fail(const char *format, ...);

int serve(const char *machine, const char *name, const char *version, void (*dispatch)(const char *input));

bool has_field(const char *name);
int64_t get_integer(const char *name);
bool get_flag(const char *name);
const char *get_text(const char *name);
struct bytes get_octets(const char *name);

void begin_output(const char *type);
void put_integer(const char *name, int64_t value);
void put_flag(const char *name, bool value);
void put_text(const char *name, const char *value);
void put_octets(const char *name, struct bytes value);
void end_output(void);

#endif
