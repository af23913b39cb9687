/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The format tables, one for each file here. registry.c lists them. */
#ifndef NAVTTY_CORE_FAMILIES_H
#define NAVTTY_CORE_FAMILIES_H

#include "../decode.h"
#include "../match.h"

/* For rows of struct nt_code */
#define NT_SAYS_OK		.health = NAVTTY_HEALTH_OK
#define NT_SAYS_DEGRADED	.health = NAVTTY_HEALTH_DEGRADED
#define NT_SAYS_SETTLING	.health = NAVTTY_HEALTH_SETTLING
#define NT_SAYS_INVALID		.health = NAVTTY_HEALTH_INVALID
#define NT_AIDED_BY(aids)	.aiding = (NAVTTY_AIDING_KNOWN | (aids))
#define NT_UNAIDED		NT_AIDED_BY(0)
#define NT_BY_SPEED		NT_AIDED_BY(NAVTTY_AIDING_SPEED)
#define NT_BY_GNSS		NT_AIDED_BY(NAVTTY_AIDING_POSITION | NAVTTY_AIDING_SPEED)

/* For formats whose senders differ in the kind of roll, or do not say */
#define NT_ROLL_OPTION \
	.name = "roll", .choices = NT_CHOICES("unknown", "euler", "horizontal"), \
	.help = "The kind of roll that the sensor is set to send. Unknown is never converted."

#define NT_HEAVE_OPTION \
	.name = "heave", .choices = NT_CHOICES("local", "remote"), .ambiguous = true, \
	.help = "Where the sensor is set to measure heave."

/* Where senders disagree on a sign: the first choice is as the field's scale has it. */
#define NT_SIGN_OPTION(quantity, ...) \
	.name = quantity "_sign", .choices = NT_CHOICES(__VA_ARGS__), .ambiguous = true, \
	.help = "The direction in which the sensor sends a positive " quantity "."
#define NT_FLIPPED_BY(index)	.flip = NT_WHEN(index, BIT(1))

/*
 * Some telegrams say in one field what another means. Their hooks turn that into
 * options, so that the table can have a row for each meaning.
 */
#define NT_CHOOSE(index, choice)	((u64)((choice) + 1) << (8 * (index)))

extern const struct nt_format nt_alert_formats[];
extern const struct nt_format nt_anschutz_formats[];
extern const struct nt_format nt_attitude_formats[];
extern const struct nt_format nt_bundle_formats[];
extern const struct nt_format nt_compass_formats[];
extern const struct nt_format nt_dcn_formats[];
extern const struct nt_format nt_ixblue_attitude_formats[];
extern const struct nt_format nt_ixblue_raw_formats[];
extern const struct nt_format nt_ixblue_text_formats[];
extern const struct nt_format nt_lodestar_binary_formats[];
extern const struct nt_format nt_lodestar_mux_formats[];
extern const struct nt_format nt_lodestar_obst_formats[];
extern const struct nt_format nt_lodestar_text_formats[];
extern const struct nt_format nt_navigation_formats[];
extern const struct nt_format nt_nmea_formats[];
extern const struct nt_format nt_orion_formats[];
extern const struct nt_format nt_oxts_formats[];
extern const struct nt_format nt_pd0_formats[];
extern const struct nt_format nt_pd4_formats[];
extern const struct nt_format nt_pd6_formats[];
extern const struct nt_format nt_posmv_formats[];
extern const struct nt_format nt_psxn_formats[];
extern const struct nt_format nt_seapath_formats[];
extern const struct nt_format nt_simrad_formats[];
extern const struct nt_format nt_stdbin_formats[];
extern const struct nt_format nt_subsea_formats[];
extern const struct nt_format nt_tss_formats[];
extern const struct nt_format nt_vehicle_formats[];

#endif /* NAVTTY_CORE_FAMILIES_H */
