// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* When bytes cross the two data wires, and when the chip interrupts for them. */
#include <linux/math64.h>
#include <linux/tty_flip.h>

#include "sim.h"

#define TIMEOUT_CHARACTERS	4
#define USB_PACKET_BYTES	62
#define USB_FRAME_NS		NSEC_PER_MSEC
#define BAUD_TOLERANCE		25	/* a receiver copes with an error of one part in this */

void sim_wire_init(struct sim_port *port)
{
	INIT_KFIFO(port->rx.bytes);
	INIT_KFIFO(port->rx.frames);
	INIT_KFIFO(port->rx.log.bursts);
	INIT_KFIFO(port->tx.bytes);
	INIT_KFIFO(port->tx.log.bursts);
	port->rx.interrupt_ns = SIM_NEVER;
}

void sim_wire_set_pace(struct sim_port *port)
{
	u32 sensor_baud = port->setting[SIM_SENSOR_BAUD] ?: port->baud;
	u64 bits_ns = (u64)port->character_bits * NSEC_PER_SEC;
	/* The chip samples the first stop bit in its middle, and then has the character. */
	u64 sampled_ns = bits_ns - (u64)port->stop_bits * NSEC_PER_SEC + NSEC_PER_SEC / 2;

	port->tx.character_ns = DIV_ROUND_CLOSEST_ULL(bits_ns, port->baud);
	port->rx.character_ns = DIV_ROUND_CLOSEST_ULL(bits_ns, sensor_baud);
	port->rx.garbled = abs((s32)(sensor_baud - port->baud)) > port->baud / BAUD_TOLERANCE;
	port->rx.sampled_ns = div_u64(sampled_ns, port->rx.garbled ? sensor_baud : port->baud);
}

static void log_burst(struct sim_port *port, struct sim_log *log, struct sim_burst burst)
{
	burst.utc_ns = sim_time_utc_ns(burst.start_ns);
	if (kfifo_is_full(&log->bursts))
		kfifo_skip(&log->bursts);
	kfifo_put(&log->bursts, burst);
}

/* A writer waits for half the wire to be free, so that it does not wake for every interrupt. */
bool sim_wire_is_roomy(struct sim_port *port)
{
	return kfifo_len(&port->rx.bytes) <= SIM_WIRE_BYTES / 2 &&
	       kfifo_len(&port->rx.frames) <= SIM_WIRE_FRAMES / 2;
}

static void wake_writers(struct sim_port *port)
{
	if (wq_has_sleeper(&port->room_wait) && sim_wire_is_roomy(port))
		wake_up_interruptible(&port->room_wait);
}

bool sim_wire_feed(struct sim_port *port, const u8 *bytes, size_t size, s64 earliest_ns)
{
	struct sim_frame frame = { earliest_ns, size };

	if (kfifo_avail(&port->rx.bytes) < size || kfifo_is_full(&port->rx.frames))
		return false;
	kfifo_in(&port->rx.bytes, bytes, size);
	kfifo_put(&port->rx.frames, frame);
	port->setting[SIM_RX_PENDING] += size;
	return true;
}

/* The first of the instants @origin_ns + n * @period_ns that is not before @time_ns */
static s64 next_tick_ns(s64 time_ns, s64 origin_ns, u32 period_ns)
{
	return origin_ns + DIV_ROUND_UP_ULL(max(time_ns - origin_ns, 0LL), period_ns) * period_ns;
}

/* An adapter answers the host's next poll once its packet is full or its timer has run out. */
static void usb_arrival(struct sim_port *port, s64 time_ns)
{
	struct sim_rx *rx = &port->rx;

	if (rx->waiting == 1)
		time_ns = next_tick_ns(time_ns, rx->usb_sent_ns,
				       port->setting[SIM_USB_TIMER_US] * NSEC_PER_USEC);
	else if (rx->waiting != USB_PACKET_BYTES)
		return;
	rx->interrupt_ns = min(rx->interrupt_ns, next_tick_ns(time_ns, 0, USB_FRAME_NS));
}

static void fifo_arrival(struct sim_port *port, s64 time_ns)
{
	struct sim_rx *rx = &port->rx;

	if (rx->interrupt_ns <= time_ns)
		return;
	if (rx->waiting < port->setting[SIM_FIFO_TRIGGER])
		time_ns += (s64)TIMEOUT_CHARACTERS * port->tx.character_ns;
	rx->interrupt_ns = time_ns;
}

/* The start of the next byte; @left is how many follow closely, itself included. */
static s64 next_start_ns(struct sim_rx *rx, u32 *left)
{
	struct sim_frame frame;

	*left = rx->frame_left;
	if (rx->frame_left)
		return rx->free_ns;
	if (!kfifo_peek(&rx->frames, &frame))
		return SIM_NEVER;
	*left = frame.size;
	return max(rx->free_ns, frame.earliest_ns);
}

/* Let the chip have the bytes that have come by now. */
void sim_wire_arrive(struct sim_port *port, s64 now_ns)
{
	struct sim_rx *rx = &port->rx;
	s64 start_ns;
	u32 left;

	while ((start_ns = next_start_ns(rx, &left)) <= now_ns - rx->sampled_ns) {
		if (!rx->frame_left) {
			kfifo_skip(&rx->frames);
			log_burst(port, &rx->log,
				  (struct sim_burst){ rx->offset, start_ns, 0, left });
			rx->offset += left;
		}
		rx->frame_left = left - 1;
		rx->free_ns = start_ns + rx->character_ns;
		rx->waiting++;
		if (port->setting[SIM_USB_TIMER_US])
			usb_arrival(port, start_ns + rx->sampled_ns);
		else
			fifo_arrival(port, start_ns + rx->sampled_ns);
	}
}

/* Empty the chip: @kept bytes go to the tty layer, and the rest are lost. */
static void drain(struct sim_port *port, u32 kept)
{
	struct sim_rx *rx = &port->rx;
	u32 count;
	u8 byte;

	for (count = 0; count < rx->waiting && kfifo_get(&rx->bytes, &byte); count++)
		if (count < kept)
			sim_uart_receive(port, rx->garbled ? ~byte : byte, rx->garbled);
	port->setting[SIM_RX_PENDING] -= rx->waiting;
	rx->waiting = 0;
	rx->interrupt_ns = SIM_NEVER;
}

void sim_wire_clear_fifo(struct sim_port *port)
{
	sim_wire_arrive(port, ktime_get_raw_ns());
	drain(port, 0);
	wake_writers(port);
}

static void receive(struct sim_port *port, s64 now_ns)
{
	u32 fifo_size = port->setting[SIM_FIFO_SIZE] ?: U32_MAX;
	struct sim_rx *rx = &port->rx;
	bool overrun;

	sim_wire_arrive(port, now_ns);
	if (rx->interrupt_ns > now_ns)
		return;
	rx->usb_sent_ns = rx->interrupt_ns;
	overrun = rx->waiting > fifo_size;
	drain(port, port->receiving ? fifo_size : 0);
	if (port->receiving) {
		if (overrun)
			sim_uart_overrun(port);
		tty_flip_buffer_push(&port->uart.state->port);
	}
	wake_writers(port);
}

static void end_burst(struct sim_port *port)
{
	struct sim_burst *burst = &port->tx.burst;

	if (!burst->size)
		return;
	log_burst(port, &port->tx.log, *burst);
	burst->offset += burst->size;
	burst->size = 0;
}

/* The bytes of the transmitter's FIFO have left. */
static void unload_fifo(struct sim_port *port)
{
	struct sim_tx *tx = &port->tx;

	while (kfifo_avail(&tx->bytes) < tx->fifo_count) {
		kfifo_skip(&tx->bytes);
		port->setting[SIM_TX_LOST]++;
	}
	kfifo_in(&tx->bytes, tx->fifo, tx->fifo_count);
	tx->burst.size += tx->fifo_count;
}

void sim_wire_transmit(struct sim_port *port, s64 now_ns)
{
	struct sim_tx *tx = &port->tx;

	while (tx->free_ns <= now_ns && (tx->running || tx->fifo_count)) {
		s64 start_ns = max(tx->free_ns, tx->request_ns);

		unload_fifo(port);
		WRITE_ONCE(tx->fifo_count, tx->running ? sim_uart_load_fifo(port, tx->fifo) : 0);
		tx->running &= tx->fifo_count > 0;
		if (!tx->fifo_count || start_ns > tx->free_ns || tx->burst.size >= SIM_BURST_MAX)
			end_burst(port);
		if (!tx->burst.size)
			tx->burst.start_ns = start_ns;
		tx->free_ns = start_ns + (u64)tx->fifo_count * tx->character_ns;
		wake_up_interruptible(&port->tx_wait);
	}
}

void sim_wire_run(struct sim_port *port, s64 now_ns)
{
	receive(port, now_ns);
	sim_wire_transmit(port, now_ns);
}

/* No later than the next interrupt: whichever byte could cause one, or set its time */
s64 sim_wire_next_ns(struct sim_port *port)
{
	struct sim_rx *rx = &port->rx;
	s64 next_ns = min(rx->interrupt_ns, port->tx.fifo_count ? port->tx.free_ns : SIM_NEVER);
	s64 wanted = port->setting[SIM_FIFO_TRIGGER];
	s64 start_ns;
	u32 left;

	start_ns = next_start_ns(rx, &left);
	if (start_ns == SIM_NEVER)
		return next_ns;
	if (port->setting[SIM_USB_TIMER_US])
		wanted = rx->waiting ? USB_PACKET_BYTES : 1;
	if (wanted <= rx->waiting && rx->interrupt_ns != SIM_NEVER)
		return next_ns;
	wanted = clamp_t(s64, wanted - rx->waiting, 1, left);
	return min(next_ns, start_ns + (wanted - 1) * rx->character_ns + rx->sampled_ns);
}
