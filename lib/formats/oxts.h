/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The status channels of MCOM and NCOM, and the time that spans their packets. */
#ifndef NAVTTY_LIB_OXTS_H
#define NAVTTY_LIB_OXTS_H

#include "core/formats/oxts.h"
#include "encode/encode.h"

#define NT_OXTS_MINUTE_CHANNEL	0
#define NT_OXTS_OFFSET_CHANNEL	16
#define NT_OXTS_OFFSET_AT	7
#define NT_OXTS_MINUTE_MIN	1000
#define NT_OXTS_MINUTE_MAX	140000000	/* in the year 2246 */
#define NT_OXTS_MINUTE_MS	60000
#define NT_OXTS_AGE_LIMIT	150

/*
 * The fields that start in the channel's bytes @first to @last have a value only while
 * the signed or unsigned integer @test lies between @low and @high.
 */
struct nt_guard {
	u8 first;
	u8 last;
	struct nt_field test;
	s64 low;
	s64 high;
};

struct nt_channel {
	struct nt_block block;
	const struct nt_guard *guards;	/* ends at one without a test */
	/* Adds what needs more than a scale; the group is still open. */
	void (*derive)(struct nt_detail *detail, const u8 *data);
};

/* NULL if the manual gives the channel no layout */
const struct nt_channel *nt_oxts_channel(u8 number);
extern const struct nt_block nt_oxts_channel_blocks[];

void nt_oxts_derive_uptime(struct nt_detail *detail, const u8 *data);
void nt_oxts_derive_trigger(struct nt_detail *detail, const u8 *data);
void nt_oxts_derive_wifi_address(struct nt_detail *detail, const u8 *data);
void nt_oxts_derive_frequency(struct nt_detail *detail, const u8 *data);
void nt_oxts_derive_core_temperature(struct nt_detail *detail, const u8 *data);
void nt_oxts_derive_long_arm(struct nt_detail *detail, const u8 *data);
void nt_oxts_derive_imu_temperature(struct nt_detail *detail, const u8 *data);

void nt_oxts_add_channel(struct nt_decode *decode, struct nt_detail *detail);

/* Write the detail's channel into the packet. False if the detail has none. */
bool nt_oxts_write_channel(struct nt_encode *encode);

/* Since GPS time began. False if the channel is no trigger's, or has seen none. */
bool nt_oxts_trigger_time(u8 number, const u8 *data, s64 *gps_ns);

#endif /* NAVTTY_LIB_OXTS_H */
