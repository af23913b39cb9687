/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Records from a pcap or pcapng file: a recording, or a capture of UDP traffic. */
#ifndef NAVTTY_LIB_SOURCE_CAPTURE_H
#define NAVTTY_LIB_SOURCE_CAPTURE_H

#include "input.h"

struct nt_capture;

/* The first call of nt_capture_next() reads the file's header. */
struct nt_capture *nt_capture_new(struct nt_input *input);
void nt_capture_free(struct nt_capture *capture);

enum nt_step nt_capture_next(struct nt_capture *capture, struct navtty_record **record);

/* As a source's describe operation */
void nt_capture_describe(const struct nt_capture *capture, int port, const char **name,
			 const char **formats);

#endif /* NAVTTY_LIB_SOURCE_CAPTURE_H */
