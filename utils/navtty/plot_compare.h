/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Cross-correlation of two sensors' versions of one motion, as the samples stream past. */
#ifndef NAVTTY_UTILS_PLOT_COMPARE_H
#define NAVTTY_UTILS_PLOT_COMPARE_H

#include "plot_series.h"

enum verdict {
	VERDICT_MATCH,
	VERDICT_TOO_SHORT,
	VERDICT_TOO_STILL,
	VERDICT_UNRELATED,
	VERDICT_TOO_FAR,
};

/* The second sensor against the first. Only the correlation holds without VERDICT_MATCH. */
struct finding {
	enum verdict verdict;
	double correlation;
	double delay_s;
	double delay_error_s;	/* twice the standard error, or NaN */
	double gain;		/* negative if the sign is inverted */
	double offset;		/* the mean difference, once delay and sign are taken out */
};

struct comparison;

/* Directions wrap at 360. Returns NULL without memory; release it with free(). */
struct comparison *comparison_new(bool of_directions);

/* @side is 0 or 1. The sides must come roughly in step. */
void comparison_add(struct comparison *comparison, int side, struct sample sample, bool after_gap);
struct finding comparison_finish(struct comparison *comparison);

/* The same finding with first and second exchanged */
struct finding finding_reverse(struct finding finding);

#endif /* NAVTTY_UTILS_PLOT_COMPARE_H */
