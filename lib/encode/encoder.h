/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NAVTTY_LIB_ENCODER_H
#define NAVTTY_LIB_ENCODER_H

#include "encode.h"

struct navtty_encoder {
	struct nt_selection members;
	void *states[NT_SELECTION_MAX];	/* each a working copy, then the last that went out */
	char talker[3];
	bool multiplexed;
	struct nt_envelope envelope;
	bool adds_zda;		/* the last member, sent when the record has a time */
	u64 sequence;
	u64 wanted;
	u64 required;
	u64 zeroed;
	struct nt_buffer out;
};

/* Fail with ENODATA, naming the quantities that the format @name needs. */
int nt_fail_lacking(const char *name, u64 lacking);

#endif /* NAVTTY_LIB_ENCODER_H */
