// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The clock's modes, reasons and warnings in words. */
#include <navtty.h>

#include "error.h"

struct words {
	const char *name;
	const char *text;
};

static const char *const modes[] = {
	[NAVTTY_PPS_RISING_THEN_SENTENCE] = "rising-then-sentence",
	[NAVTTY_PPS_FALLING_THEN_SENTENCE] = "falling-then-sentence",
	[NAVTTY_PPS_SENTENCE_THEN_RISING] = "sentence-then-rising",
	[NAVTTY_PPS_SENTENCE_THEN_FALLING] = "sentence-then-falling",
};

static const struct words reasons[] = {
	[NAVTTY_REASON_START] = { "start", "no time source has been seen yet" },
	[NAVTTY_REASON_CONFIGURED] = { "configured", "the clock's settings were changed" },
	[NAVTTY_REASON_HOST_STEPPED] = { "host-stepped", "the host clock was set" },
	[NAVTTY_REASON_SENTENCES_FOUND] = { "sentences-found", "time sentences are arriving" },
	[NAVTTY_REASON_SENTENCES_LOST] = { "sentences-lost", "the time sentences have stopped" },
	[NAVTTY_REASON_PAIRED] = { "paired", "pulses and time sentences agree" },
	[NAVTTY_REASON_PULSE_LOST] = { "pulse-lost", "no pulse has come on the second" },
	[NAVTTY_REASON_PULSE_RETURNED] = {
		"pulse-returned", "the pulse is back where it was expected" },
	[NAVTTY_REASON_PULSE_MOVED] = {
		"pulse-moved", "the pulse is back at another phase, and UTC stepped to it" },
	[NAVTTY_REASON_LABEL_DISPUTED] = {
		"label-disputed", "the sentences name other seconds than the pulses count" },
	[NAVTTY_REASON_LABEL_CONFIRMED] = {
		"label-confirmed", "a sentence has confirmed the second" },
	[NAVTTY_REASON_RELABELLED] = { "relabelled", "UTC stepped to follow the sentences" },
	[NAVTTY_REASON_LEAP_POSSIBLE] = {
		"leap-possible", "only the next sentence can tell whether this is a leap second" },
	[NAVTTY_REASON_HOLDOVER_EXPIRED] = {
		"holdover-expired", "the pulse has been missing for 12 hours" },
	[NAVTTY_REASON_RESUMED] = { "resumed", "the host was suspended, so the clock started again" },
};

static const struct {
	unsigned int bit;
	struct words words;
} warnings[] = {
	{ NAVTTY_WARNING_PULSE_STOPPED, { "pulse-stopped",
	  "the pulse has stopped: check its cable and the receiver's fix" } },
	{ NAVTTY_WARNING_PULSE_NOISY, { "pulse-noisy",
	  "edges come off the second: check the pulse's level, ground and rate" } },
	{ NAVTTY_WARNING_TRAILING_EDGE, { "trailing-edge",
	  "the chosen edge ends the pulse, so UTC is out by its width: choose the other" } },
	{ NAVTTY_WARNING_OTHER_EDGE_ONLY, { "other-edge-only",
	  "only the other edge arrives: choose it, or make the pulse longer" } },
	{ NAVTTY_WARNING_NO_SENTENCE, { "no-sentence",
	  "no usable ZDA, RMC or UTC sentence names the pulses" } },
	{ NAVTTY_WARNING_SENTENCE_AMBIGUOUS, { "sentence-ambiguous",
	  "the time sentence could belong to either of two pulses: send it first, or faster" } },
	{ NAVTTY_WARNING_LINE_FULL, { "line-full",
	  "the line is so full that the time sentence may be seconds old: raise the baud rate" } },
	{ NAVTTY_WARNING_LABEL_MISMATCH, { "label-mismatch",
	  "a time sentence named another second than the pulses count" } },
	{ NAVTTY_WARNING_RECEIVER_INVALID, { "receiver-invalid",
	  "the receiver marks its time as invalid" } },
	{ NAVTTY_WARNING_NO_DATE, { "no-date",
	  "the time sentences have no date: turn on RMC or a full ZDA" } },
	{ NAVTTY_WARNING_WEEK_ROLLOVER, { "week-rollover",
	  "the receiver's date is 1024 weeks out; it is corrected only on request" } },
	{ NAVTTY_WARNING_HOST_CLOCK, { "host-clock",
	  "the host clock is unset or disagrees; if by just one second, check the PPS mode" } },
};

const char *navtty_pps_mode_name(int mode)
{
	return (size_t)mode < ARRAY_SIZE(modes) ? modes[mode] : NULL;
}

int navtty_pps_mode_by_name(const char *name)
{
	for (size_t mode = 0; mode < ARRAY_SIZE(modes); mode++)
		if (!strcmp(name, modes[mode]))
			return (int)mode;
	return nt_fail(EINVAL, "unknown PPS mode \"%s\": use %s, %s, %s or %s", name, modes[0],
		       modes[1], modes[2], modes[3]);
}

static struct words reason_words(int reason)
{
	return (size_t)reason < ARRAY_SIZE(reasons) ? reasons[reason] : (struct words){};
}

static struct words warning_words(unsigned int warning)
{
	for (size_t i = 0; i < ARRAY_SIZE(warnings); i++)
		if (warnings[i].bit == warning)
			return warnings[i].words;
	return (struct words){};
}

const char *navtty_clock_reason_name(int reason)
{
	return reason_words(reason).name;
}

const char *navtty_clock_reason_text(int reason)
{
	return reason_words(reason).text;
}

const char *navtty_clock_warning_name(unsigned int warning)
{
	return warning_words(warning).name;
}

const char *navtty_clock_warning_text(unsigned int warning)
{
	return warning_words(warning).text;
}
