// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Sets of telegrams that a sensor sends under one name. */
#include "families.h"

static const struct nt_option octans_standard_options[] = {
	{ "repeater", "Whether the frames of the repeater port are added.", NT_CHOICES("no", "yes") },
	{}
};

#define BUNDLE(list)	.framing = NT_BUNDLE, .members = (list)
#define O_MEANS_UP	"The manual points at the PHTRH in which O means up."

const struct nt_format nt_bundle_formats[] = {
	{
		NT_NAMED(BA_CUSTOM1, "ba-custom1"), .title = "OCTANS B&A CUSTOM 1",
		BUNDLE("hdt phtrh,up=o phhrp"), .notes = O_MEANS_UP,
	}, {
		NT_NAMED(BA_CUSTOM2, "ba-custom2"), .title = "OCTANS B&A CUSTOM 2",
		BUNDLE("hdt phtro phlin (phspd) (phrot) phtrh phhrp"),
		.notes = "The sense of PHTRH's heave letter is unknown here. Compare it with PHLIN, "
			 "and set the option up.",
	}, {
		NT_NAMED(GYROCOMPAS1, "gyrocompas1"), .title = "OCTANS GYROCOMPAS 1",
		BUNDLE("hdt phtro phinf"),
	}, {
		NT_NAMED(GYROCOMPAS2, "gyrocompas2"), .title = "OCTANS GYROCOMPAS 2",
		BUNDLE("hdt phtrh,up=o phinf"), .notes = O_MEANS_UP,
	}, {
		NT_NAMED(HAM_CUSTOM, "ham-custom"), .title = "OCTANS HAM CUSTOM",
		BUNDLE("tss335b hdt,checksum=ignored"),
		.notes = "An OCTANS does not compute this HDT's checksum, and the manual does not "
			 "say what it sends instead. Any or none is read, and a true one is sent.",
	}, {
		NT_NAMED(HDT_ROT, "hdt-rot"), .title = "OCTANS HEHDT HEROT", BUNDLE("hdt rot"),
	}, {
		NT_NAMED(THS_ROT, "ths-rot"), .title = "OCTANS HETHS HEROT", BUNDLE("ths rot"),
	}, {
		NT_NAMED(MOTION_SENSOR1, "motion-sensor1"), .title = "OCTANS MOTION SENSOR 1",
		BUNDLE("hdt phtro phlin phinf"),
	}, {
		NT_NAMED(MOTION_SENSOR2, "motion-sensor2"), .title = "OCTANS MOTION SENSOR 2",
		BUNDLE("hdt phtro phlin (phspd) phinf"),
	}, {
		NT_NAMED(MOTION_SENSOR3, "motion-sensor3"), .title = "OCTANS MOTION SENSOR 3",
		BUNDLE("phlin (phspd) phinf"),
	}, {
		NT_NAMED(MOTION_SENSOR4, "motion-sensor4"), .title = "OCTANS MOTION SENSOR 4",
		BUNDLE("hdt phpos (phvit) phtro phinf"),
	}, {
		NT_NAMED(OCTANS_STANDARD, "octans-standard"), .title = "OCTANS STANDARD",
		BUNDLE("hdt ths phtro (phlin) (phspd) (phcmp) phinf (ixblue-time)?repeater "
		       "(PH:zda)?repeater stsys?repeater stalg?repeater stsor?repeater "
		       "(st-hl)?repeater"),
		.options = octans_standard_options,
		.notes = "ST_HL is unpublished, so it is read but only sent from its own text.",
	}, {
		NT_NAMED(TSS1_HDT, "tss1-hdt"), .title = "Orion TSS1 + HDT", BUNDLE("tss1 hdt"),
		.notes = "Add dialect=orion for an Orion's own status letters.",
	}, {
		NT_NAMED(GGA_VTG, "gga-vtg"), .title = "Orion GGA/VTG", BUNDLE("IN:gga (IN:vtg)"),
	}, {
		NT_NAMED(ZDA_GGA_VTG, "zda-gga-vtg"), .title = "Orion ZDA/GGA/VTG",
		BUNDLE("IN:zda IN:gga (IN:vtg)"),
	},
	{}
};
