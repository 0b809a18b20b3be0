/* The adapter protocol: requests in, replies out. You need not edit this file. */
#define _POSIX_C_SOURCE 200809L
#include "loop.h"

#include <errno.h>
#include <inttypes.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CHUNK = 65536 };

struct buffer {
    char *data;
    size_t length, room;
};

struct field {
    const char *name;
    char *value;
    size_t length;
    bool quoted, decoded;
};

static struct buffer reply, fields;
static jmp_buf failure;
static char cause[512];

static char *reserve(struct buffer *buffer, size_t more) {
    if (buffer->room - buffer->length <= more) {
        buffer->room = 2 * (buffer->length + more) + 1;
        buffer->data = realloc(buffer->data, buffer->room);
        if (!buffer->data) {
            fputs("out of memory\n", stderr);
            exit(EXIT_FAILURE);
        }
    }
    return buffer->data + buffer->length;
}

static void append(struct buffer *buffer, const void *data, size_t length) {
    memcpy(reserve(buffer, length), data, length);
    buffer->length += length;
}

static void add(const char *text) { append(&reply, text, strlen(text)); }

static void add_string(const char *text) {
    add("\"");
    for (; *text; text++) {
        char escaped[8];
        if (*text == '"' || *text == '\\' || (unsigned char)*text < 0x20) {
            snprintf(escaped, sizeof escaped, "\\u%04x", (unsigned)(unsigned char)*text);
            add(escaped);
        } else append(&reply, text, 1);
    }
    add("\"");
}

static void add_key(const char *name) {
    add(",\"");
    add(name);
    add("\":");
}

void begin_output(const char *type) {
    add(reply.data[reply.length - 1] == '[' ? "{\"type\":" : ",{\"type\":");
    add_string(type);
}

void end_output(void) { add("}"); }

void put_integer(const char *name, int64_t value) {
    char digits[24];
    snprintf(digits, sizeof digits, "%" PRId64, value);
    add_key(name);
    add(digits);
}

void put_flag(const char *name, bool value) {
    add_key(name);
    add(value ? "true" : "false");
}

void put_text(const char *name, const char *value) {
    add_key(name);
    add_string(value);
}

void put_octets(const char *name, struct bytes value) {
    add_key(name);
    add("\"");
    char *to = reserve(&reply, 2 * value.length);
    for (size_t at = 0; at < value.length; at++) {
        *to++ = "0123456789abcdef"[value.data[at] >> 4];
        *to++ = "0123456789abcdef"[value.data[at] & 15];
    }
    reply.length += 2 * value.length;
    add("\"");
}

_Noreturn void fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    longjmp(failure, 1);
}

static char *skip_space(char *at) { return at + strspn(at, " \t\r"); }

/* Escapes are passed over, not decoded: no name, word or hex string of the protocol needs one. */
static char *closing_quote(char *at) {
    for (at++; *at != '"'; at++) {
        if (*at == '\\') at++;
        if (!*at) fail("the request has an unfinished string");
    }
    return at;
}

static void parse(char *at) {
    fields.length = 0;
    if (*at != '{') fail("the request is not a JSON object");
    for (char next = ','; next == ',';) {
        at = skip_space(at + 1);
        if (*at != '"') fail("the request lacks a key");
        struct field field = {.name = at + 1};
        at = closing_quote(at);
        *at = '\0';
        at = skip_space(at + 1);
        if (*at != ':') fail("the request lacks a colon");
        at = skip_space(at + 1);
        field.quoted = *at == '"';
        field.value = at + field.quoted;
        char *end = at;
        for (int depth = 0; depth > 0 || (*at != ',' && *at != '}'); at++) {
            if (!*at) fail("the request is unfinished");
            if (*at == '"') at = closing_quote(at);
            depth += (*at == '{' || *at == '[') - (*at == '}' || *at == ']');
            if (*at != ' ' && *at != '\t') end = at + !field.quoted;
        }
        next = *at;
        *end = '\0';
        field.length = (size_t)(end - field.value);
        append(&fields, &field, sizeof field);
    }
}

static struct field *find(const char *name) {
    struct field *all = (void *)fields.data;
    for (size_t at = 0; at < fields.length / sizeof *all; at++)
        if (!strcmp(all[at].name, name)) return all[at].quoted || strcmp(all[at].value, "null") ? &all[at] : NULL;
    return NULL;
}

static struct field *need(const char *name, bool quoted) {
    struct field *field = find(name);
    if (!field || field->quoted != quoted) fail("%s is missing or has the wrong type", name);
    return field;
}

bool has_field(const char *name) { return find(name) != NULL; }

const char *get_text(const char *name) { return need(name, true)->value; }

int64_t get_integer(const char *name) {
    char *text = need(name, false)->value, *end;
    errno = 0;
    int64_t value = strtoll(text, &end, 10);
    if (errno || end == text || *end) fail("%s is not an integer", name);
    return value;
}

bool get_flag(const char *name) {
    const char *text = need(name, false)->value;
    if (strcmp(text, "true") && strcmp(text, "false")) fail("%s is not a boolean", name);
    return *text == 't';
}

static int nibble(char digit) { return digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10; }

struct bytes get_octets(const char *name) {
    struct field *field = need(name, true);
    uint8_t *octets = (uint8_t *)field->value;
    if (!field->decoded) {
        if (field->length % 2 || strspn(field->value, "0123456789abcdefABCDEF") != field->length)
            fail("%s is not hex", name);
        for (size_t at = 0; at < field->length / 2; at++)
            octets[at] = (uint8_t)(nibble(field->value[2 * at]) << 4 | nibble(field->value[2 * at + 1]));
        field->decoded = true;
    }
    return (struct bytes){octets, field->length / 2};
}

struct adapter {
    const char *machine, *name, *version;
    void (*dispatch)(const char *input);
};

static void handle(const struct adapter *adapter, char *line) {
    parse(line);
    const char *input = get_text("in");
    if (strcmp(input, "hello")) {
        add("{\"out\":[");
        adapter->dispatch(input);
        add("]");
        return;
    }
    if (strcmp(get_text("machine"), adapter->machine)) fail("this adapter is for %s", adapter->machine);
    add("{\"protocol\":1");
    put_text("name", adapter->name);
    put_text("version", adapter->version);
}

static void answer(const struct adapter *adapter, char *line) {
    if (!*skip_space(line)) return;
    reply.length = 0;
    if (setjmp(failure)) {
        reply.length = 0;
        add("{\"error\":");
        add_string(cause);
    } else handle(adapter, skip_space(line));
    add("}\n");
    fwrite(reply.data, 1, reply.length, stdout);
}

int serve(const char *machine, const char *name, const char *version, void (*dispatch)(const char *input)) {
    static char output[CHUNK];
    static struct buffer input;
    const struct adapter adapter = {machine, name, version, dispatch};
    setvbuf(stdout, output, _IOFBF, sizeof output);
    for (;;) {
        /* The read may block, and Linkproof may be waiting for these replies. */
        fflush(stdout);
        char *fresh = reserve(&input, CHUNK);
        ssize_t count = read(STDIN_FILENO, fresh, CHUNK);
        if (count < 0 && errno == EINTR) continue;
        if (count <= 0) {
            *fresh = '\0';
            answer(&adapter, input.data);
            return count < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
        }
        char *line = input.data, *end = fresh + count;
        for (char *stop; (stop = memchr(fresh, '\n', (size_t)(end - fresh))); line = fresh = stop + 1) {
            *stop = '\0';
            answer(&adapter, line);
        }
        input.length = (size_t)(end - line);
        if (line != input.data) memmove(input.data, line, input.length);
    }
}
