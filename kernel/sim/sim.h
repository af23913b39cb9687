/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Virtual serial ports with true wire timing; see Documentation/simulator.md.
 *
 * The hardware is a function of time. A port's timer fires when a real chip
 * would interrupt, and brings the model up to date; so a late timer is a late
 * interrupt, and moves nothing on the wire. Nothing is shared with navtty.ko,
 * whose arithmetic this checks.
 *
 * Instants are on CLOCK_MONOTONIC_RAW. Locks nest in this order:
 *   port->mutex      plugging, and every use of the control files
 *   port->uart.lock  the rest of struct sim_port; plugging initialises it again
 *   the time base's lock in gnss.c
 */
#ifndef NAVTTY_SIM_H
#define NAVTTY_SIM_H

#include <linux/hrtimer.h>
#include <linux/kfifo.h>
#include <linux/mutex.h>
#include <linux/serial_core.h>
#include <linux/wait.h>

#define SIM_TTY_NAME	"ttySIM"
#define SIM_BAUD_MIN	50
#define SIM_BAUD_MAX	4000000
#define SIM_BURST_MAX	4096
#define SIM_NEVER	S64_MAX
#define SIM_FRAME_MAX	16384
#define SIM_WIRE_BYTES	65536
#define SIM_WIRE_FRAMES	2048
#define SIM_LOG_ENTRIES	2048
#define SIM_TX_FIFO	16

/* Each is a file in the port's directory. */
enum sim_setting {
	SIM_PLUGGED,
	SIM_FIFO_TRIGGER,
	SIM_FIFO_SIZE,
	SIM_USB_TIMER_US,
	SIM_SENSOR_BAUD,
	SIM_PARITY_ERRORS,
	SIM_FRAMING_ERRORS,
	SIM_BREAKS,
	SIM_OVERRUNS,
	SIM_DCD,
	SIM_CTS,
	SIM_PULSE_WIDTH_US,
	SIM_PULSE_INVERTED,
	SIM_PULSE_JITTER_NS,
	SIM_PULSE_SHIFT_US,
	SIM_PULSES_DROPPED,
	SIM_PULSES_DOUBLED,
	SIM_PULSES_DISPLACED,
	SIM_STORM_HZ,
	SIM_ZDA,
	SIM_ZDA_DELAY_US,
	SIM_DTR,
	SIM_RTS,
	SIM_MODEM_CHANGED_NS,
	SIM_RX_PENDING,
	SIM_TX_LOST,
	SIM_SETTING_COUNT
};

enum sim_zda {
	SIM_ZDA_OFF,
	SIM_ZDA_AFTER_PULSE,
	SIM_ZDA_BEFORE_PULSE,
};

/* Bytes that follow each other on a wire */
struct sim_burst {
	u64 offset;
	s64 start_ns;
	s64 utc_ns;
	u32 size;
};

struct sim_log {
	DECLARE_KFIFO(bursts, struct sim_burst, SIM_LOG_ENTRIES);
};

struct sim_frame {
	s64 earliest_ns;
	u32 size;
};

/* From the sensor to the host */
struct sim_rx {
	DECLARE_KFIFO(bytes, u8, SIM_WIRE_BYTES);	/* the first @waiting are in the chip */
	DECLARE_KFIFO(frames, struct sim_frame, SIM_WIRE_FRAMES);
	struct sim_log log;
	u64 offset;
	s64 free_ns;		/* when the next byte can start */
	s64 interrupt_ns;	/* when the chip interrupts, unless more bytes come */
	s64 usb_sent_ns;
	u32 character_ns;
	u32 sampled_ns;		/* from the start of a character until the chip has it */
	u32 frame_left;
	u32 waiting;
	bool garbled;		/* by a baud rate that is not the sensor's */
};

/* From the host to the sensor */
struct sim_tx {
	DECLARE_KFIFO(bytes, u8, SIM_WIRE_BYTES);
	struct sim_log log;
	struct sim_burst burst;
	s64 request_ns;
	s64 free_ns;
	u8 fifo[SIM_TX_FIFO];
	u32 fifo_count;
	u32 character_ns;
	bool running;
};

/* The next instant of each thing that the receiver does */
struct sim_gnss {
	s64 lead_ns;
	s64 trail_ns;
	s64 zda_ns;
	s64 storm_ns;
	s64 pulse_second;	/* of the last pulse that was planned, on the time base */
	s64 zda_second;
	bool echo;		/* the coming pulse is the double of the last */
};

struct sim_file {
	struct sim_port *port;
	enum sim_setting setting;
};

struct sim_port {
	struct uart_port uart;
	struct mutex mutex;	/* see above */
	struct hrtimer timer;
	wait_queue_head_t room_wait;
	wait_queue_head_t tx_wait;
	s64 setting[SIM_SETTING_COUNT];
	struct sim_file files[SIM_SETTING_COUNT];

	/* As the driver has programmed the chip */
	u32 baud;
	u8 data_mask;
	u8 character_bits;
	u8 stop_bits;
	bool open;
	bool receiving;
	bool modem_interrupts;

	struct sim_rx rx;
	struct sim_tx tx;
	struct sim_gnss gnss;
};

/* Use up one of the faults that a setting counts down. */
static inline bool sim_take_fault(struct sim_port *port, enum sim_setting fault)
{
	if (likely(!port->setting[fault]))
		return false;
	port->setting[fault]--;
	return true;
}

/* main.c */
int sim_plug(struct sim_port *port, bool plugged);
void sim_arm_timer(struct sim_port *port);

/* uart.c */
void sim_uart_init(struct sim_port *port);
void sim_uart_receive(struct sim_port *port, u8 byte, bool garbled);
void sim_uart_overrun(struct sim_port *port);
void sim_uart_set_dcd(struct sim_port *port, bool active);
void sim_uart_set_cts(struct sim_port *port, bool active);
u32 sim_uart_load_fifo(struct sim_port *port, u8 *fifo);

/* wire.c */
void sim_wire_init(struct sim_port *port);
void sim_wire_set_pace(struct sim_port *port);
bool sim_wire_is_roomy(struct sim_port *port);
bool sim_wire_feed(struct sim_port *port, const u8 *bytes, size_t size, s64 earliest_ns);
void sim_wire_arrive(struct sim_port *port, s64 now_ns);
void sim_wire_clear_fifo(struct sim_port *port);
void sim_wire_run(struct sim_port *port, s64 now_ns);
void sim_wire_transmit(struct sim_port *port, s64 now_ns);
s64 sim_wire_next_ns(struct sim_port *port);

/* gnss.c */
void sim_time_init(void);
s64 sim_time_utc_ns(s64 raw_ns);
s64 sim_time_get_drift_ppb(void);
void sim_time_set_drift_ppb(s64 drift_ppb);
void sim_time_set_second(s64 unix_s);
void sim_gnss_init(struct sim_port *port);
void sim_gnss_plan(struct sim_port *port, s64 now_ns);
void sim_gnss_run(struct sim_port *port, s64 now_ns);
s64 sim_gnss_next_ns(const struct sim_port *port);

/* control.c */
void sim_control_init(struct sim_port *port);
void sim_control_create(struct sim_port **ports);
void sim_control_remove(void);

#endif /* NAVTTY_SIM_H */
