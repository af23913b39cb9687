/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NAVTTY_LIB_EXPORT_H
#define NAVTTY_LIB_EXPORT_H

#include "record.h"

/* A frame's detail as one JSON object, without a NUL; valid until the record changes */
const char *nt_record_detail_to_json(const struct navtty_record *frame, size_t *size);

#endif /* NAVTTY_LIB_EXPORT_H */
