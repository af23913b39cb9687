// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "buffer.h"
#include "error.h"

bool nt_buffer_grow(struct nt_buffer *buffer, size_t more)
{
	size_t capacity = 2 * (buffer->size + more) + 64;
	u8 *data = more < SIZE_MAX / 4 - buffer->size ? realloc(buffer->data, capacity) : NULL;

	if (!data) {
		buffer->failed = true;
		nt_fail(ENOMEM, "out of memory");
		return false;
	}
	buffer->data = data;
	buffer->capacity = capacity;
	return true;
}

void nt_buffer_release(struct nt_buffer *buffer)
{
	free(buffer->data);
	*buffer = (struct nt_buffer){};
}

u8 *nt_buffer_extend(struct nt_buffer *buffer, size_t size)
{
	if (!nt_buffer_reserve(buffer, size))
		return NULL;
	buffer->size += size;
	return memset(buffer->data + buffer->size - size, 0, size);
}

void nt_buffer_printf(struct nt_buffer *buffer, const char *format, ...)
{
	int length = 0;

	/* The first try tells how much room the second needs. */
	while (length >= 0 && nt_buffer_reserve(buffer, length)) {
		size_t room = buffer->capacity - buffer->size;
		va_list args;

		va_start(args, format);
		length = vsnprintf((char *)buffer->data + buffer->size, room, format, args);
		va_end(args);
		if ((size_t)length < room) {
			buffer->size += length;
			return;
		}
	}
}
