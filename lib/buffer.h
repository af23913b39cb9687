/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A growing run of bytes. A failed allocation is remembered, so a writer checks once. */
#ifndef NAVTTY_LIB_BUFFER_H
#define NAVTTY_LIB_BUFFER_H

#include "core/base.h"

struct nt_buffer {
	u8 *data;
	size_t size;
	size_t capacity;
	bool failed;
};

bool nt_buffer_grow(struct nt_buffer *buffer, size_t more);
void nt_buffer_release(struct nt_buffer *buffer);
__printf(2, 3) void nt_buffer_printf(struct nt_buffer *buffer, const char *format, ...);

/* Append @size zeros, and return them or NULL. */
u8 *nt_buffer_extend(struct nt_buffer *buffer, size_t size);

/* Make room for @more bytes after data + size. */
static inline bool nt_buffer_reserve(struct nt_buffer *buffer, size_t more)
{
	return likely(buffer->capacity - buffer->size > more) || nt_buffer_grow(buffer, more);
}

static inline void nt_buffer_add(struct nt_buffer *buffer, const void *bytes, size_t size)
{
	if (size && nt_buffer_reserve(buffer, size)) {
		memcpy(buffer->data + buffer->size, bytes, size);
		buffer->size += size;
	}
}

static inline void nt_buffer_add_byte(struct nt_buffer *buffer, u8 byte)
{
	nt_buffer_add(buffer, &byte, 1);
}

static inline void nt_buffer_add_text(struct nt_buffer *buffer, const char *text)
{
	nt_buffer_add(buffer, text, strlen(text));
}

static inline void nt_buffer_clear(struct nt_buffer *buffer)
{
	buffer->size = 0;
	buffer->failed = false;
}

/* The contents with a NUL after them, or NULL if an allocation failed */
static inline const char *nt_buffer_text(struct nt_buffer *buffer)
{
	if (!nt_buffer_reserve(buffer, 1) || buffer->failed)
		return NULL;
	buffer->data[buffer->size] = '\0';
	return (const char *)buffer->data;
}

#endif /* NAVTTY_LIB_BUFFER_H */
