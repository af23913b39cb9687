/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Files that people write, as UTF-8 with plain spaces, signs and newlines. */
#ifndef NAVTTY_LIB_PLAIN_TEXT_H
#define NAVTTY_LIB_PLAIN_TEXT_H

#include "buffer.h"

/* Both append to @text and leave a NUL after it. The errors do not name the file. */
int nt_decode_plain_text(const u8 *bytes, size_t size, struct nt_buffer *text);
int nt_read_plain_text(const char *path, size_t size_max, struct nt_buffer *text);

#endif /* NAVTTY_LIB_PLAIN_TEXT_H */
