/* SPDX-License-Identifier: (GPL-2.0-only WITH Linux-syscall-note) OR MIT */
/*
 * The interface of navtty.ko: records on /dev/navttyN, and generic netlink.
 *
 * Numbers and layouts here never change. They grow: a reader steps by size,
 * header_size and event_size, and passes over the record types, quantities,
 * flags, reasons and attributes that it does not know. Reserved members are
 * zero now and may get a meaning, so it does not check them. A request with an
 * attribute that the module does not know is refused. Every structure is the
 * same on 32 and 64 bits.
 */
#ifndef _UAPI_LINUX_NAVTTY_H
#define _UAPI_LINUX_NAVTTY_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* The line discipline's number, unless a module parameter says otherwise */
#define NAVTTY_LDISC		29

#define NAVTTY_FRAME_MAX	16384	/* raw bytes in one record */
#define NAVTTY_RECORD_MAX	20480	/* a read() this large never fails with EMSGSIZE */

/* Quantities are fixed point: this is 1.0 of the unit in the name. */
#define NAVTTY_UNIT		1000000000LL

/* Body axes are x forward, y starboard, z down. The name in lower case is the JSON key. */
enum navtty_quantity {
	NAVTTY_Q_HEADING_DEG = 1,			/* true, 0 to under 360 */
	NAVTTY_Q_HEADING_MAGNETIC_DEG = 2,
	NAVTTY_Q_ROLL_DEG = 3,				/* port side up; see roll_kind */
	NAVTTY_Q_PITCH_DEG = 4,				/* bow up */
	NAVTTY_Q_HEAVE_UP_M = 5,
	NAVTTY_Q_REMOTE_HEAVE_UP_M = 6,
	NAVTTY_Q_DELAYED_HEAVE_UP_M = 7,
	NAVTTY_Q_SURGE_FORWARD_M = 8,
	NAVTTY_Q_SWAY_STARBOARD_M = 9,
	NAVTTY_Q_HEADING_RATE_DPS = 10,			/* positive when the angle grows */
	NAVTTY_Q_ROLL_RATE_DPS = 11,
	NAVTTY_Q_PITCH_RATE_DPS = 12,
	NAVTTY_Q_LAT_DEG = 13,				/* north */
	NAVTTY_Q_LON_DEG = 14,				/* east, -180 to 180 */
	NAVTTY_Q_ALTITUDE_M = 15,			/* above mean sea level */
	NAVTTY_Q_ELLIPSOID_HEIGHT_M = 16,
	NAVTTY_Q_GEOID_SEPARATION_M = 17,		/* geoid above ellipsoid */
	NAVTTY_Q_DEPTH_M = 18,				/* of the vehicle, below the surface */
	NAVTTY_Q_WATER_DEPTH_M = 19,			/* from the transducer to the seabed */
	NAVTTY_Q_COURSE_DEG = 20,			/* over ground, true */
	NAVTTY_Q_SPEED_MPS = 21,			/* over ground */
	NAVTTY_Q_VELOCITY_NORTH_MPS = 22,		/* over ground */
	NAVTTY_Q_VELOCITY_EAST_MPS = 23,
	NAVTTY_Q_VELOCITY_DOWN_MPS = 24,
	NAVTTY_Q_VELOCITY_X_MPS = 25,			/* over ground, body axes */
	NAVTTY_Q_VELOCITY_Y_MPS = 26,
	NAVTTY_Q_VELOCITY_Z_MPS = 27,
	NAVTTY_Q_WATER_VELOCITY_X_MPS = 28,		/* of the vessel through the water */
	NAVTTY_Q_WATER_VELOCITY_Y_MPS = 29,
	NAVTTY_Q_HEAVE_UP_MPS = 30,			/* rates of heave, surge and sway */
	NAVTTY_Q_SURGE_FORWARD_MPS = 31,
	NAVTTY_Q_SWAY_STARBOARD_MPS = 32,
	NAVTTY_Q_RATE_X_DPS = 33,			/* right-handed about the body axes */
	NAVTTY_Q_RATE_Y_DPS = 34,
	NAVTTY_Q_RATE_Z_DPS = 35,
	NAVTTY_Q_ACCELERATION_X_MPS2 = 36,		/* body axes, gravity removed */
	NAVTTY_Q_ACCELERATION_Y_MPS2 = 37,
	NAVTTY_Q_ACCELERATION_Z_MPS2 = 38,
	NAVTTY_Q_SPECIFIC_FORCE_X_MPS2 = 39,		/* body axes; z is -9.8 at rest */
	NAVTTY_Q_SPECIFIC_FORCE_Y_MPS2 = 40,
	NAVTTY_Q_SPECIFIC_FORCE_Z_MPS2 = 41,
	NAVTTY_Q_SOUND_SPEED_MPS = 42,
	NAVTTY_Q_WATER_TEMPERATURE_C = 43,
	NAVTTY_Q_PRESSURE_KPA = 44,
	NAVTTY_Q_HEADING_SD_DEG = 45,			/* standard deviations */
	NAVTTY_Q_ROLL_SD_DEG = 46,
	NAVTTY_Q_PITCH_SD_DEG = 47,
	NAVTTY_Q_LAT_SD_M = 48,
	NAVTTY_Q_LON_SD_M = 49,
	NAVTTY_Q_ALTITUDE_SD_M = 50,
	NAVTTY_Q_FIX_QUALITY = 51,			/* as GGA's indicator */
	NAVTTY_Q_SATELLITES = 52,
	NAVTTY_Q_HDOP = 53,
	NAVTTY_Q_TIME_OF_DAY_S = 54,			/* as sent; 86400 to 86401 in second 60 */
	NAVTTY_Q_DATE_S = 55,				/* its midnight, in Unix time */
	NAVTTY_Q_SYSTEM_TIME_S = 56,			/* on the sensor's free-running clock */
	NAVTTY_Q_DELAYED_HEAVE_TIME_S = 57,		/* time of day of the delayed heave */
};

enum navtty_format {
	NAVTTY_FORMAT_NONE = 0,
	/* Sound frames of unknown content */
	NAVTTY_FORMAT_NMEA = 1,
	NAVTTY_FORMAT_POSMV_GROUP = 2,
	/* The names that "navtty formats" prints */
	NAVTTY_FORMAT_GGA = 16,
	NAVTTY_FORMAT_GLL = 17,
	NAVTTY_FORMAT_GST = 18,
	NAVTTY_FORMAT_RMC = 19,
	NAVTTY_FORMAT_VBW = 20,
	NAVTTY_FORMAT_VHW = 21,
	NAVTTY_FORMAT_VTG = 22,
	NAVTTY_FORMAT_ZDA = 23,
	NAVTTY_FORMAT_HDT = 24,
	NAVTTY_FORMAT_THS = 25,
	NAVTTY_FORMAT_ROT = 26,
	NAVTTY_FORMAT_ACK = 27,
	NAVTTY_FORMAT_ACN = 28,
	NAVTTY_FORMAT_ALR = 29,
	NAVTTY_FORMAT_ALF = 30,
	NAVTTY_FORMAT_ALC = 31,
	NAVTTY_FORMAT_ARC = 32,
	NAVTTY_FORMAT_HBT = 33,
	NAVTTY_FORMAT_UTC = 34,
	NAVTTY_FORMAT_PHCMP = 35,
	NAVTTY_FORMAT_PHHRP = 36,
	NAVTTY_FORMAT_PHINF = 37,
	NAVTTY_FORMAT_PHLIN = 38,
	NAVTTY_FORMAT_PHPOS = 39,
	NAVTTY_FORMAT_PHROT = 40,
	NAVTTY_FORMAT_PHSPD = 41,
	NAVTTY_FORMAT_PHTRH = 42,
	NAVTTY_FORMAT_PHTRO = 43,
	NAVTTY_FORMAT_PHVIT = 44,
	NAVTTY_FORMAT_STALG = 45,
	NAVTTY_FORMAT_STSOR = 46,
	NAVTTY_FORMAT_STSYS = 47,
	NAVTTY_FORMAT_IXBLUE_TIME = 48,
	NAVTTY_FORMAT_PHOCT = 49,
	NAVTTY_FORMAT_PAHRS = 50,
	NAVTTY_FORMAT_PRDID = 51,
	NAVTTY_FORMAT_PASHR = 52,
	NAVTTY_FORMAT_PSXN014 = 53,
	NAVTTY_FORMAT_PSXN019 = 54,
	NAVTTY_FORMAT_PTNTHPR = 55,
	NAVTTY_FORMAT_PTVF = 56,
	NAVTTY_FORMAT_PTVG = 57,
	NAVTTY_FORMAT_TCM1 = 58,
	NAVTTY_FORMAT_TCM2 = 59,
	NAVTTY_FORMAT_AHRS120 = 60,
	NAVTTY_FORMAT_AMS = 61,
	NAVTTY_FORMAT_HDT_FIXED = 62,
	NAVTTY_FORMAT_IG03 = 63,
	NAVTTY_FORMAT_MAHRS = 64,
	NAVTTY_FORMAT_MDL = 65,
	NAVTTY_FORMAT_MDL2 = 66,
	NAVTTY_FORMAT_MINIFOG_GPS = 67,
	NAVTTY_FORMAT_MINIFOG_MSG8 = 68,
	NAVTTY_FORMAT_TSS1 = 69,
	NAVTTY_FORMAT_TSS335B = 70,
	NAVTTY_FORMAT_ANSCHUTZ_STD20 = 71,
	NAVTTY_FORMAT_ATLAS = 72,
	NAVTTY_FORMAT_DCN_LOCH = 73,
	NAVTTY_FORMAT_DCN_NAV1 = 74,
	NAVTTY_FORMAT_DCN_NAV10 = 75,
	NAVTTY_FORMAT_DOLOG = 76,
	NAVTTY_FORMAT_HDMS = 77,
	NAVTTY_FORMAT_HEAVE_POSTPRO = 78,
	NAVTTY_FORMAT_VICTOR = 79,
	NAVTTY_FORMAT_IMU_BINARY = 80,
	NAVTTY_FORMAT_IMU_RAWDATA = 81,
	NAVTTY_FORMAT_STDBIN = 82,
	NAVTTY_FORMAT_STDBIN_COMMAND = 83,
	NAVTTY_FORMAT_ICCB1 = 84,
	NAVTTY_FORMAT_KAIKOU = 85,
	NAVTTY_FORMAT_POSMV111 = 86,
	NAVTTY_FORMAT_SEAPATH11 = 87,
	NAVTTY_FORMAT_SEATEX_DHEAVE = 88,
	NAVTTY_FORMAT_SHINKAI = 89,
	NAVTTY_FORMAT_EM3000 = 90,
	NAVTTY_FORMAT_TAH_BIN = 91,
	NAVTTY_FORMAT_TAH_BIN_SMT = 92,
	NAVTTY_FORMAT_IMBAT = 93,
	NAVTTY_FORMAT_TUS = 94,
	NAVTTY_FORMAT_BA_CUSTOM1 = 95,
	NAVTTY_FORMAT_BA_CUSTOM2 = 96,
	NAVTTY_FORMAT_GYROCOMPAS1 = 97,
	NAVTTY_FORMAT_GYROCOMPAS2 = 98,
	NAVTTY_FORMAT_HAM_CUSTOM = 99,
	NAVTTY_FORMAT_HDT_ROT = 100,
	NAVTTY_FORMAT_THS_ROT = 101,
	NAVTTY_FORMAT_MOTION_SENSOR1 = 102,
	NAVTTY_FORMAT_MOTION_SENSOR2 = 103,
	NAVTTY_FORMAT_MOTION_SENSOR3 = 104,
	NAVTTY_FORMAT_MOTION_SENSOR4 = 105,
	NAVTTY_FORMAT_OCTANS_STANDARD = 106,
	NAVTTY_FORMAT_IXBLUE_POSTPROCESSING = 107,
	NAVTTY_FORMAT_ST_HL = 108,
	NAVTTY_FORMAT_DPT = 109,
	NAVTTY_FORMAT_TXT = 110,
	NAVTTY_FORMAT_LODESTAR_TEMP = 111,
	NAVTTY_FORMAT_LODESTAR_MUX = 112,
	NAVTTY_FORMAT_LODESTAR_COMMAND = 113,
	NAVTTY_FORMAT_LODESTAR_SD_HEADER = 114,
	NAVTTY_FORMAT_PSONDEP = 115,
	NAVTTY_FORMAT_PSONBCN = 116,
	NAVTTY_FORMAT_PSONLOBS = 117,
	NAVTTY_FORMAT_PSONLVR = 118,
	NAVTTY_FORMAT_PSONSS = 119,
	NAVTTY_FORMAT_PSONTMS = 120,
	NAVTTY_FORMAT_PSONTRG = 121,
	NAVTTY_FORMAT_SON2 = 122,
	NAVTTY_FORMAT_DIGIQUARTZ = 123,
	NAVTTY_FORMAT_PSIMSSB = 124,
	NAVTTY_FORMAT_VALEPORT = 125,
	NAVTTY_FORMAT_LODESTAR_BIST = 126,
	NAVTTY_FORMAT_LODESTAR_NAV = 127,
	NAVTTY_FORMAT_LODESTAR_NAVQUAL = 128,
	NAVTTY_FORMAT_OBST_DVL = 129,
	NAVTTY_FORMAT_OBST_GPSPOS = 130,
	NAVTTY_FORMAT_OBST_LBL = 131,
	NAVTTY_FORMAT_OBST_PDEPTH = 132,
	NAVTTY_FORMAT_OBST_SUSBL = 133,
	NAVTTY_FORMAT_OBST_SVS = 134,
	NAVTTY_FORMAT_OBST_ZMD = 135,
	NAVTTY_FORMAT_OBST_ZUPT = 136,
	NAVTTY_FORMAT_OBST_OTHER = 137,
	NAVTTY_FORMAT_LODESTAR_SETTINGS = 138,
	NAVTTY_FORMAT_LODESTAR_TMS = 139,
	NAVTTY_FORMAT_PD0 = 140,
	NAVTTY_FORMAT_PD4 = 141,
	NAVTTY_FORMAT_PD5 = 142,
	NAVTTY_FORMAT_TSS2 = 143,
	NAVTTY_FORMAT_TSS3 = 144,
	NAVTTY_FORMAT_EM1000 = 145,
	NAVTTY_FORMAT_POSMV113 = 146,
	NAVTTY_FORMAT_LODESTAR_LOG = 147,
	NAVTTY_FORMAT_MCOM = 148,
	NAVTTY_FORMAT_TSS1_HDT = 149,
	NAVTTY_FORMAT_GGA_VTG = 150,
	NAVTTY_FORMAT_ZDA_GGA_VTG = 151,
	NAVTTY_FORMAT_BMT2 = 152,
	NAVTTY_FORMAT_TSS_BINARY = 153,
	NAVTTY_FORMAT_TSS_HIRES = 154,
	NAVTTY_FORMAT_ORION_IMU_RAW = 155,
	NAVTTY_FORMAT_USER = 156,
	NAVTTY_FORMAT_PSXN20 = 157,
	NAVTTY_FORMAT_PSXN21 = 158,
	NAVTTY_FORMAT_PSXN22 = 159,
	NAVTTY_FORMAT_PSXN23 = 160,
	NAVTTY_FORMAT_PSXN24 = 161,
	NAVTTY_FORMAT_SEAPATH23 = 162,
	NAVTTY_FORMAT_SEAPATH26 = 163,
	NAVTTY_FORMAT_POSMV102 = 164,
	NAVTTY_FORMAT_KM_BINARY = 165,
	NAVTTY_FORMAT_NCOM = 166,
	NAVTTY_FORMAT_GGK = 167,
	NAVTTY_FORMAT_PD6 = 168,
	NAVTTY_FORMAT_DBT = 169,
	NAVTTY_FORMAT_HDG = 170,
	NAVTTY_FORMAT_XDR = 171,
};

enum navtty_record_type {
	NAVTTY_RECORD_FRAME = 1,
	NAVTTY_RECORD_REJECTED = 2,	/* bytes that are no valid frame */
	NAVTTY_RECORD_LOSS = 3,		/* event: struct navtty_loss */
	NAVTTY_RECORD_PULSE = 4,	/* event: struct navtty_pulse */
	NAVTTY_RECORD_CLOCK = 5,	/* event: struct navtty_clock_status */
	NAVTTY_RECORD_LINE = 6,		/* event: struct navtty_line */
};

enum navtty_checksum {
	NAVTTY_CHECKSUM_ABSENT = 0,
	NAVTTY_CHECKSUM_OK = 1,
	NAVTTY_CHECKSUM_BAD = 2,
};

enum navtty_reject_reason {
	NAVTTY_REJECT_NOISE = 1,	/* nothing starts here */
	NAVTTY_REJECT_CHECKSUM = 2,
	NAVTTY_REJECT_SYNTAX = 3,	/* framed, but a field is not of its kind */
	NAVTTY_REJECT_TRUNCATED = 4,
	NAVTTY_REJECT_LINE_ERROR = 5,	/* parity, framing, break or overrun */
	NAVTTY_REJECT_NOT_SELECTED = 6,	/* a sound sentence of a format that was not named */
};

/* From best to worst, after UNKNOWN */
enum navtty_health {
	NAVTTY_HEALTH_UNKNOWN = 0,	/* the telegram has no status */
	NAVTTY_HEALTH_OK = 1,
	NAVTTY_HEALTH_DEGRADED = 2,
	NAVTTY_HEALTH_SETTLING = 3,
	NAVTTY_HEALTH_INVALID = 4,
};

/* sin(horizontal roll) = sin(Euler roll) * cos(pitch) */
enum navtty_roll_kind {
	NAVTTY_ROLL_UNKNOWN = 0,
	NAVTTY_ROLL_EULER = 1,
	NAVTTY_ROLL_HORIZONTAL = 2,
};

/* What aids the sensor. The other bits mean something only with KNOWN. */
#define NAVTTY_AIDING_KNOWN	0x01
#define NAVTTY_AIDING_POSITION	0x02
#define NAVTTY_AIDING_SPEED	0x04
#define NAVTTY_AIDING_HEADING	0x08

enum navtty_stamp_source {
	NAVTTY_STAMP_NONE = 0,		/* a plain file: stamp_ns means nothing */
	NAVTTY_STAMP_LOG = 1,		/* a logger's or capture's time, in utc_ns only */
	NAVTTY_STAMP_USER = 2,
	NAVTTY_STAMP_SOCKET = 3,
	NAVTTY_STAMP_WORKER = 4,
	NAVTTY_STAMP_INTERRUPT = 5,
};

/* Where utc_ns comes from */
enum navtty_clock_state {
	NAVTTY_CLOCK_NONE = 0,		/* utc_ns means nothing */
	NAVTTY_CLOCK_HOST = 1,		/* CLOCK_REALTIME, or a logger's clock */
	NAVTTY_CLOCK_SENTENCE = 2,	/* time sentences without a pulse */
	NAVTTY_CLOCK_HOLDOVER = 3,	/* was locked; the uncertainty grows */
	NAVTTY_CLOCK_LOCKED = 4,
};

#define NAVTTY_UNCERTAINTY_UNKNOWN	0xffffffffU	/* or more than 4.29 s */

#define NAVTTY_FLAG_ASSUMED	0x01	/* read with a default that the bytes cannot confirm */
#define NAVTTY_FLAG_IMPOSSIBLE	0x02	/* a value out of range was left out */
#define NAVTTY_FLAG_LEAP_SECOND	0x04	/* utc_ns repeats 23:59:59 and means 23:59:60 */

/**
 * struct navtty_record_header - start of each record
 * @size:                 of the whole record, a multiple of 8
 * @header_size:          of this structure as the writer knew it, a multiple of 8
 * @type:                 enum navtty_record_type
 * @sequence:             counts the port's records
 * @stream_offset:        bytes that the port had received before the raw bytes
 * @stamp_ns:             start of the first byte, on CLOCK_MONOTONIC_RAW
 * @utc_ns:               the same instant in Unix time
 * @options:              the format's options as the decoder had them, for libnavtty
 * @stamp_uncertainty_ns: bound on the error of @stamp_ns
 * @utc_uncertainty_ns:   bound on the error of @utc_ns, the stamp's included
 * @latency_ns:           the data was valid this long before the stamp, as the user set it
 * @flags:                NAVTTY_FLAG_*
 * @port:                 the N of /dev/navttyN
 * @format:               enum navtty_format; the payload's, if it came wrapped
 * @wrapper:              enum navtty_format of the envelope, or NAVTTY_FORMAT_NONE
 * @value_count:          number of struct navtty_value
 * @event_size:           size of the event structure, a multiple of 8
 * @raw_size:             number of raw bytes
 * @checksum:             enum navtty_checksum
 * @reject_reason:        enum navtty_reject_reason
 * @health:               enum navtty_health
 * @roll_kind:            enum navtty_roll_kind
 * @aiding:               NAVTTY_AIDING_*
 * @stamp_source:         enum navtty_stamp_source
 * @clock_state:          enum navtty_clock_state
 * @reserved:             zero
 *
 * The values, the event, the raw bytes and zero padding follow in that order.
 * The raw bytes of a port's records, joined, are exactly what it received.
 * A quantity that is empty or marked invalid has no value.
 */
struct navtty_record_header {
	__u32 size;
	__u16 header_size;
	__u16 type;
	__aligned_u64 sequence;
	__aligned_u64 stream_offset;
	__s64 stamp_ns;
	__s64 utc_ns;
	__aligned_u64 options;
	__u32 stamp_uncertainty_ns;
	__u32 utc_uncertainty_ns;
	__s32 latency_ns;
	__u32 flags;
	__u16 port;
	__u16 format;
	__u16 wrapper;
	__u16 value_count;
	__u16 event_size;
	__u16 raw_size;
	__u8 checksum;
	__u8 reject_reason;
	__u8 health;
	__u8 roll_kind;
	__u8 aiding;
	__u8 stamp_source;
	__u8 clock_state;
	__u8 reserved[5];
};

struct navtty_value {
	__u32 quantity;		/* enum navtty_quantity */
	__u32 reserved;
	__s64 value;		/* in 1 / NAVTTY_UNIT */
};

static inline const struct navtty_value *navtty_values(const struct navtty_record_header *header)
{
	return (const struct navtty_value *)((const char *)header + header->header_size);
}

static inline const void *navtty_event(const struct navtty_record_header *header)
{
	return navtty_values(header) + header->value_count;
}

static inline const __u8 *navtty_raw(const struct navtty_record_header *header)
{
	return (const __u8 *)navtty_event(header) + header->event_size;
}

/* What a slow reader missed before its next record */
struct navtty_loss {
	__aligned_u64 records;
	__aligned_u64 bytes;	/* raw bytes in them */
};

enum navtty_edge {
	NAVTTY_EDGE_RISING = 0,		/* DCD asserted */
	NAVTTY_EDGE_FALLING = 1,
};

/* An edge, at the header's stamp */
struct navtty_pulse {
	__u32 edge;		/* enum navtty_edge */
	__u32 reserved;
};

/* Which edge marks the second, and which pulse a time sentence names */
enum navtty_pps_mode {
	NAVTTY_PPS_RISING_THEN_SENTENCE = 0,
	NAVTTY_PPS_FALLING_THEN_SENTENCE = 1,
	NAVTTY_PPS_SENTENCE_THEN_RISING = 2,
	NAVTTY_PPS_SENTENCE_THEN_FALLING = 3,
};

/* In place of a port's number, as the clock's source */
#define NAVTTY_PORT_EXTERNAL	0xfffe	/* edges relayed from a /dev/ppsN */
#define NAVTTY_PORT_ANY		0xffff	/* whichever delivers; in a status, none so far */

/* Why the clock's state last changed */
enum navtty_clock_reason {
	NAVTTY_REASON_START = 0,
	NAVTTY_REASON_CONFIGURED = 1,		/* new settings made it start again */
	NAVTTY_REASON_HOST_STEPPED = 2,		/* the host clock was set, or unset */
	NAVTTY_REASON_SENTENCES_FOUND = 3,
	NAVTTY_REASON_SENTENCES_LOST = 4,
	NAVTTY_REASON_PAIRED = 5,		/* pulses and sentences agree */
	NAVTTY_REASON_PULSE_LOST = 6,
	NAVTTY_REASON_PULSE_RETURNED = 7,
	NAVTTY_REASON_PULSE_MOVED = 8,		/* it came back at another phase */
	NAVTTY_REASON_LABEL_DISPUTED = 9,	/* sentences name other seconds than counted */
	NAVTTY_REASON_LABEL_CONFIRMED = 10,
	NAVTTY_REASON_RELABELLED = 11,		/* UTC stepped to follow the sentences */
	NAVTTY_REASON_LEAP_POSSIBLE = 12,	/* until the first sentence of January or July */
	NAVTTY_REASON_HOLDOVER_EXPIRED = 13,
	NAVTTY_REASON_RESUMED = 14,		/* a suspend of the host made it start again */
};

/* Bits of a status's warnings */
enum navtty_clock_warning {
	NAVTTY_WARNING_PULSE_STOPPED = 1 << 0,
	NAVTTY_WARNING_PULSE_NOISY = 1 << 1,		/* edges off the second */
	NAVTTY_WARNING_TRAILING_EDGE = 1 << 2,
	NAVTTY_WARNING_OTHER_EDGE_ONLY = 1 << 3,
	NAVTTY_WARNING_NO_SENTENCE = 1 << 4,
	NAVTTY_WARNING_SENTENCE_AMBIGUOUS = 1 << 5,	/* too near a pulse, or a second late */
	NAVTTY_WARNING_LINE_FULL = 1 << 6,
	NAVTTY_WARNING_LABEL_MISMATCH = 1 << 7,
	NAVTTY_WARNING_RECEIVER_INVALID = 1 << 8,
	NAVTTY_WARNING_NO_DATE = 1 << 9,
	NAVTTY_WARNING_WEEK_ROLLOVER = 1 << 10,		/* the date is 1024 weeks out */
	NAVTTY_WARNING_HOST_CLOCK = 1 << 11,		/* unset, or 0.5 s from UTC */
};

#define NAVTTY_CLOCK_FLAG_CORRECT_ROLLOVER	0x01
/* A leap second began in the last minute. If utc_ns is then 23:59:59, it means 23:59:60. */
#define NAVTTY_CLOCK_FLAG_LEAPT			0x02

struct navtty_clock_status {
	__u32 state;		/* enum navtty_clock_state */
	__u32 reason;		/* enum navtty_clock_reason */
	__u32 warnings;		/* enum navtty_clock_warning */
	__u32 uncertainty_ns;
	__s64 stamp_ns;		/* an instant on CLOCK_MONOTONIC_RAW ... */
	__s64 utc_ns;		/* ... and its UTC */
	__s64 frequency_ppb;	/* how fast CLOCK_MONOTONIC_RAW runs against UTC */
	__s64 pulse_offset_ns;	/* the last pulse, against its prediction */
	__u32 pulse_jitter_ns;	/* the mean size of that offset */
	__u32 pulse_width_ns;	/* from the chosen edge to the other; 0 if unknown */
	__u32 sentence_delay_ns; /* from the pulse before it to a sentence; 0 if unknown */
	__u32 pulses;		/* chosen edges that came on the second */
	__u32 glitches;		/* and those that did not */
	__u16 pulse_port;	/* the sources in use */
	__u16 sentence_port;
	__u8 mode;		/* enum navtty_pps_mode */
	__u8 flags;		/* NAVTTY_CLOCK_FLAG_* */
	__u8 reserved[6];
};

/* How the hardware gathers bytes before it interrupts */
enum navtty_batching {
	NAVTTY_BATCHING_UNKNOWN = 0,	/* stamps get a wide uncertainty */
	NAVTTY_BATCHING_FIFO = 1,	/* at fifo_trigger bytes, or after 4 idle characters */
	NAVTTY_BATCHING_TIMER = 2,	/* USB: at most timer_us late */
};

/* A port's line settings */
struct navtty_line {
	__u32 baud;
	__u8 data_bits;
	__u8 parity;		/* 'N', 'E', 'O', 'M' or 'S' */
	__u8 stop_bits;
	__u8 batching;		/* enum navtty_batching */
	__u32 fifo_trigger;
	__u32 timer_us;
};

/*
 * ioctls
 *
 * NAVTTY_IOC_GET_PORT tells the N of /dev/navttyN. It works on that device, and
 * on a tty that has the line discipline.
 */
#define NAVTTY_IOC_MAGIC	0xBD
#define NAVTTY_IOC_GET_PORT	_IOR(NAVTTY_IOC_MAGIC, 0x40, __u32)

/*
 * Generic netlink
 *
 * The family exists in the initial network namespace. Requests marked * need
 * CAP_NET_ADMIN in the initial user namespace. A refused request changes
 * nothing. Its extended ack names the cause and points at the attribute.
 * Attributes are those of enum navtty_attribute, less the prefix NAVTTY_A_.
 *
 * NAVTTY_CMD_GET_PORT: with PORT for one port, or as a dump without it. The reply holds
 *	PORT, TTY_NAME, TTY_DEVICE, FORMATS, LINE, LATENCY_NS, IDLE_MS,
 *	INTERRUPT_STAMPS, STAMP_SOURCE, READERS, RING_SIZE
 *	PPS_INDEX, if the port has a PPS source
 *	LAST_FORMAT, once a frame has come
 *	SILENCE_NS, once a byte has come
 *	COUNTERS
 *		NAVTTY_COUNTER_*
 *
 * NAVTTY_CMD_SET_PORT *: PORT, and any of
 *	FORMATS, BATCHING, FIFO_TRIGGER, TIMER_US, LATENCY_NS, IDLE_MS, INTERRUPT_STAMPS
 *
 * NAVTTY_CMD_GET_CLOCK: no attributes. The reply holds
 *	CLOCK_STATUS, PULSE_PORT, SENTENCE_PORT, PPS_MODE, CORRECT_ROLLOVER
 *
 * NAVTTY_CMD_SET_CLOCK *: any of
 *	PULSE_PORT, SENTENCE_PORT, PPS_MODE, CORRECT_ROLLOVER
 *
 * NAVTTY_CMD_PULSE *: an edge from another PPS source, as port NAVTTY_PORT_EXTERNAL
 *	PULSE_STAMP_NS, PULSE_EDGE
 *
 * The group "events" is open to all. It carries
 *	NAVTTY_CMD_PORT_ATTACHED, _PORT_CHANGED and _PORT_DETACHED, as GET_PORT's reply
 *	NAVTTY_CMD_CLOCK_CHANGED, as GET_CLOCK's reply, for a new state, warning or setting
 *
 * Joining the group "frames" needs CAP_NET_ADMIN in the initial user namespace. It carries
 *	NAVTTY_CMD_RECORD: PORT and one RECORD, for every record of every port
 */
#define NAVTTY_GENL_NAME	"navtty"
#define NAVTTY_GENL_VERSION	1
#define NAVTTY_GROUP_EVENTS	"events"
#define NAVTTY_GROUP_FRAMES	"frames"

#define NAVTTY_FORMATS_MAX	3071		/* characters in NAVTTY_A_FORMATS */
#define NAVTTY_FIFO_TRIGGER_MAX	4096
#define NAVTTY_TIMER_US_MAX	1000000
#define NAVTTY_LATENCY_NS_MAX	2000000000
#define NAVTTY_IDLE_MS_MIN	20
#define NAVTTY_IDLE_MS_MAX	60000
#define NAVTTY_PULSE_AGE_NS_MAX	1000000000	/* of a relayed pulse */

enum navtty_command {
	NAVTTY_CMD_UNSPEC = 0,
	NAVTTY_CMD_GET_PORT = 1,
	NAVTTY_CMD_SET_PORT = 2,
	NAVTTY_CMD_GET_CLOCK = 3,
	NAVTTY_CMD_SET_CLOCK = 4,
	NAVTTY_CMD_PULSE = 5,
	NAVTTY_CMD_PORT_ATTACHED = 6,
	NAVTTY_CMD_PORT_CHANGED = 7,
	NAVTTY_CMD_PORT_DETACHED = 8,
	NAVTTY_CMD_CLOCK_CHANGED = 9,
	NAVTTY_CMD_RECORD = 10,
};

/* A structure in an attribute may grow, and is aligned to 4 bytes only: copy it out. */
enum navtty_attribute {
	NAVTTY_A_UNSPEC = 0,
	NAVTTY_A_PAD = 1,
	NAVTTY_A_PORT = 2,		/* u32: the N of /dev/navttyN */
	NAVTTY_A_TTY_NAME = 3,		/* string: as "ttyS1" */
	NAVTTY_A_TTY_DEVICE = 4,	/* u32: the tty's st_rdev */
	NAVTTY_A_FORMATS = 5,		/* string: "NAME[,option=value...] ..." or "auto" */
	NAVTTY_A_LINE = 6,		/* struct navtty_line */
	NAVTTY_A_BATCHING = 7,		/* u8: enum navtty_batching */
	NAVTTY_A_FIFO_TRIGGER = 8,	/* u32: bytes; NAVTTY_BATCHING_FIFO needs it */
	NAVTTY_A_TIMER_US = 9,		/* u32: NAVTTY_BATCHING_TIMER needs it */
	NAVTTY_A_LATENCY_NS = 10,	/* s32: copied to each record's latency_ns */
	NAVTTY_A_IDLE_MS = 11,		/* u32: this much silence ends an unfinished frame */
	NAVTTY_A_INTERRUPT_STAMPS = 12,	/* u8: 0 or 1, whether they are wanted */
	NAVTTY_A_STAMP_SOURCE = 13,	/* u8: enum navtty_stamp_source that the port gets */
	NAVTTY_A_READERS = 14,		/* u32: open files of /dev/navttyN */
	NAVTTY_A_RING_SIZE = 15,	/* u32: bytes */
	NAVTTY_A_PPS_INDEX = 16,	/* u32: the N of /dev/ppsN */
	NAVTTY_A_LAST_FORMAT = 17,	/* u16: enum navtty_format of the last frame */
	NAVTTY_A_SILENCE_NS = 18,	/* u64: since the last byte */
	NAVTTY_A_COUNTERS = 19,		/* nest: enum navtty_counter */
	NAVTTY_A_RECORD = 20,		/* one record, as read() gives it */
	NAVTTY_A_CLOCK_STATUS = 21,	/* struct navtty_clock_status */
	NAVTTY_A_PULSE_PORT = 22,	/* u32: a port, NAVTTY_PORT_ANY or _EXTERNAL */
	NAVTTY_A_SENTENCE_PORT = 23,	/* u32: a port or NAVTTY_PORT_ANY */
	NAVTTY_A_PPS_MODE = 24,		/* u8: enum navtty_pps_mode */
	NAVTTY_A_CORRECT_ROLLOVER = 25,	/* u8: 0 or 1, for a date that is 1024 weeks out */
	NAVTTY_A_PULSE_EDGE = 26,	/* u8: enum navtty_edge */
	NAVTTY_A_PULSE_STAMP_NS = 27,	/* s64: on CLOCK_MONOTONIC_RAW, not in the future */

	__NAVTTY_A_COUNT,
	NAVTTY_A_MAX = __NAVTTY_A_COUNT - 1
};

/* Each is a u64 that counts from the attach. */
enum navtty_counter {
	NAVTTY_COUNTER_UNSPEC = 0,
	NAVTTY_COUNTER_PAD = 1,
	NAVTTY_COUNTER_RX_BYTES = 2,
	NAVTTY_COUNTER_TX_BYTES = 3,
	NAVTTY_COUNTER_FRAMES = 4,
	NAVTTY_COUNTER_REJECTED_BYTES = 5,
	NAVTTY_COUNTER_CHECKSUM_ERRORS = 6,
	NAVTTY_COUNTER_PARITY_ERRORS = 7,
	NAVTTY_COUNTER_FRAMING_ERRORS = 8,
	NAVTTY_COUNTER_OVERRUNS = 9,
	NAVTTY_COUNTER_BREAKS = 10,
	NAVTTY_COUNTER_FLUSHES = 11,		/* of the tty's input, as by tcflush() */
	NAVTTY_COUNTER_LOST_RECORDS = 12,	/* the sum of all readers' loss records */
	NAVTTY_COUNTER_EDGES = 13,		/* of DCD */
	NAVTTY_COUNTER_DROPPED_EDGES = 14,	/* that came too fast to be pulses */
	NAVTTY_COUNTER_WORKER_STAMPS = 15,	/* frames without an interrupt stamp */

	__NAVTTY_COUNTER_COUNT,
	NAVTTY_COUNTER_MAX = __NAVTTY_COUNTER_COUNT - 1
};

#endif /* _UAPI_LINUX_NAVTTY_H */
