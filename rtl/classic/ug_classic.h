/* Byte offsets of the registers of ug_classic. Written by `unglare export`. */
#ifndef UG_CLASSIC_H
#define UG_CLASSIC_H

#define UG_CLASSIC_IRQ_FRAME_DONE (1u << 0)
#define UG_CLASSIC_IRQ_COMMIT_DONE (1u << 1)
#define UG_CLASSIC_IRQ_STATISTICS (1u << 2)
#define UG_CLASSIC_IRQ_STREAM_ERROR (1u << 3)
#define UG_CLASSIC_IRQ_WRITE_DROPPED (1u << 4)

/* The letters UGLR. (constant) */
#define UG_CLASSIC_SYSTEM_MAGIC 0x0000u
#define UG_CLASSIC_SYSTEM_MAGIC_BITS 32
#define UG_CLASSIC_SYSTEM_MAGIC_RESET 0x55474c52u

/* Version of this register map. (constant) */
#define UG_CLASSIC_SYSTEM_VERSION 0x0004u
#define UG_CLASSIC_SYSTEM_VERSION_BITS 32
#define UG_CLASSIC_SYSTEM_VERSION_RESET 0x1u

/* CRC-32 of the pipeline and its build parameters. (constant) */
#define UG_CLASSIC_SYSTEM_PIPELINE_HASH 0x0008u
#define UG_CLASSIC_SYSTEM_PIPELINE_HASH_BITS 32
#define UG_CLASSIC_SYSTEM_PIPELINE_HASH_RESET 0xe746c765u

/* Bits 15:0 width, 31:16 height. (constant) */
#define UG_CLASSIC_SYSTEM_MAX_SIZE 0x000cu
#define UG_CLASSIC_SYSTEM_MAX_SIZE_BITS 32
#define UG_CLASSIC_SYSTEM_MAX_SIZE_RESET 0x8700780u

/* Bits 7:0 depth, 15:8 px/clk, 23:16 kind (0 mosaic, 1 mono, 2 RGB, 3 YUV). (constant) */
#define UG_CLASSIC_SYSTEM_INPUT_FORMAT 0x0010u
#define UG_CLASSIC_SYSTEM_INPUT_FORMAT_BITS 32
#define UG_CLASSIC_SYSTEM_INPUT_FORMAT_RESET 0x40au

/* As `input_format`. (constant) */
#define UG_CLASSIC_SYSTEM_OUTPUT_FORMAT 0x0014u
#define UG_CLASSIC_SYSTEM_OUTPUT_FORMAT_BITS 32
#define UG_CLASSIC_SYSTEM_OUTPUT_FORMAT_RESET 0x20408u

/* A bit for each of slots 0 to 31 that holds a block. (constant) */
#define UG_CLASSIC_SYSTEM_PRESENT_LOW 0x0018u
#define UG_CLASSIC_SYSTEM_PRESENT_LOW_BITS 32
#define UG_CLASSIC_SYSTEM_PRESENT_LOW_RESET 0x1eu

/* The same for slots 32 to 63. (constant) */
#define UG_CLASSIC_SYSTEM_PRESENT_HIGH 0x001cu
#define UG_CLASSIC_SYSTEM_PRESENT_HIGH_BITS 32
#define UG_CLASSIC_SYSTEM_PRESENT_HIGH_RESET 0x0u

/* A bit for each of slots 0 to 31 with a `bypass`. (constant) */
#define UG_CLASSIC_SYSTEM_BYPASSABLE_LOW 0x0020u
#define UG_CLASSIC_SYSTEM_BYPASSABLE_LOW_BITS 32
#define UG_CLASSIC_SYSTEM_BYPASSABLE_LOW_RESET 0x2u

/* The same for slots 32 to 63. (constant) */
#define UG_CLASSIC_SYSTEM_BYPASSABLE_HIGH 0x0024u
#define UG_CLASSIC_SYSTEM_BYPASSABLE_HIGH_BITS 32
#define UG_CLASSIC_SYSTEM_BYPASSABLE_HIGH_RESET 0x0u

/* Write 1 to commit the staged settings. Reads 1 until all blocks have loaded them. (control) */
#define UG_CLASSIC_SYSTEM_COMMIT 0x0040u
#define UG_CLASSIC_SYSTEM_COMMIT_BITS 1
#define UG_CLASSIC_SYSTEM_COMMIT_RESET 0x0u

/* No frame is in the pipeline. (read) */
#define UG_CLASSIC_SYSTEM_IDLE 0x0044u
#define UG_CLASSIC_SYSTEM_IDLE_BITS 1

/* Bit 0 frame done, 1 commit done, 2 statistics, 3 stream error, 4 write dropped. Write 1 to clear. (control) */
#define UG_CLASSIC_SYSTEM_IRQ_STATUS 0x0048u
#define UG_CLASSIC_SYSTEM_IRQ_STATUS_BITS 5
#define UG_CLASSIC_SYSTEM_IRQ_STATUS_RESET 0x0u

/* The bits of `irq_status` that raise `irq`. (control) */
#define UG_CLASSIC_SYSTEM_IRQ_ENABLE 0x004cu
#define UG_CLASSIC_SYSTEM_IRQ_ENABLE_BITS 5
#define UG_CLASSIC_SYSTEM_IRQ_ENABLE_RESET 0x0u

/* The most clocks that the source may be silent inside a frame. 0 waits for ever. (control) */
#define UG_CLASSIC_SYSTEM_TIMEOUT 0x0050u
#define UG_CLASSIC_SYSTEM_TIMEOUT_BITS 32
#define UG_CLASSIC_SYSTEM_TIMEOUT_RESET 0x1000000u

/* Pixels in a line. It takes from 16 to 1920 in steps of 4. (staged) */
#define UG_CLASSIC_SYSTEM_WIDTH 0x0080u
#define UG_CLASSIC_SYSTEM_WIDTH_BITS 11
#define UG_CLASSIC_SYSTEM_WIDTH_RESET 0x780u

/* Lines in a frame. It takes from 16 to 2160. (staged) */
#define UG_CLASSIC_SYSTEM_HEIGHT 0x0084u
#define UG_CLASSIC_SYSTEM_HEIGHT_BITS 12
#define UG_CLASSIC_SYSTEM_HEIGHT_RESET 0x438u

/* 0 RGGB, 1 GRBG, 2 GBRG, 3 BGGR. (staged) */
#define UG_CLASSIC_SYSTEM_BAYER 0x0088u
#define UG_CLASSIC_SYSTEM_BAYER_BITS 2
#define UG_CLASSIC_SYSTEM_BAYER_RESET 0x0u

/* Frames that have entered. (read) */
#define UG_CLASSIC_SYSTEM_FRAMES_IN 0x0100u
#define UG_CLASSIC_SYSTEM_FRAMES_IN_BITS 16

/* Frames that have left. (read) */
#define UG_CLASSIC_SYSTEM_FRAMES_OUT 0x0104u
#define UG_CLASSIC_SYSTEM_FRAMES_OUT_BITS 16

/* Lines that ended early, and were padded. (read) */
#define UG_CLASSIC_SYSTEM_SHORT_LINES 0x0108u
#define UG_CLASSIC_SYSTEM_SHORT_LINES_BITS 16

/* Lines that ended late, and were cut. (read) */
#define UG_CLASSIC_SYSTEM_LONG_LINES 0x010cu
#define UG_CLASSIC_SYSTEM_LONG_LINES_BITS 16

/* Frames that the next one cut short, and were padded. (read) */
#define UG_CLASSIC_SYSTEM_SHORT_FRAMES 0x0110u
#define UG_CLASSIC_SYSTEM_SHORT_FRAMES_BITS 16

/* Runs of beats outside any frame, which were dropped. (read) */
#define UG_CLASSIC_SYSTEM_STRAY_RUNS 0x0114u
#define UG_CLASSIC_SYSTEM_STRAY_RUNS_BITS 16

/* Frames whose source fell silent, and were finished with zeros. (read) */
#define UG_CLASSIC_SYSTEM_TIMEOUTS 0x0118u
#define UG_CLASSIC_SYSTEM_TIMEOUTS_BITS 16

/* Clocks from the last frame's first beat in to its first out. It saturates. (read) */
#define UG_CLASSIC_SYSTEM_LATENCY_LAST 0x0180u
#define UG_CLASSIC_SYSTEM_LATENCY_LAST_BITS 24

/* The greatest `latency_last` since the reset. (read) */
#define UG_CLASSIC_SYSTEM_LATENCY_GREATEST 0x0184u
#define UG_CLASSIC_SYSTEM_LATENCY_GREATEST_BITS 24

/* Pass pixels unchanged, at the same latency. (staged) */
#define UG_CLASSIC_BLOOM_BYPASS 0x1000u
#define UG_CLASSIC_BLOOM_BYPASS_BITS 1
#define UG_CLASSIC_BLOOM_BYPASS_RESET 0x0u

/* Dim halos. Black level and gain apply anyway. (staged) */
#define UG_CLASSIC_BLOOM_ENABLE 0x1004u
#define UG_CLASSIC_BLOOM_ENABLE_BITS 1
#define UG_CLASSIC_BLOOM_ENABLE_RESET 0x1u

/* What the local mean is compared with: the pixel (0) or the green beside it (1). (staged) */
#define UG_CLASSIC_BLOOM_COMPARE 0x1008u
#define UG_CLASSIC_BLOOM_COMPARE_BITS 1
#define UG_CLASSIC_BLOOM_COMPARE_RESET 0x0u

/* Black level at r. (staged) */
#define UG_CLASSIC_BLOOM_BLACK_R 0x1010u
#define UG_CLASSIC_BLOOM_BLACK_R_BITS 10
#define UG_CLASSIC_BLOOM_BLACK_R_RESET 0x0u

/* Black level at gr. (staged) */
#define UG_CLASSIC_BLOOM_BLACK_GR 0x1014u
#define UG_CLASSIC_BLOOM_BLACK_GR_BITS 10
#define UG_CLASSIC_BLOOM_BLACK_GR_RESET 0x0u

/* Black level at gb. (staged) */
#define UG_CLASSIC_BLOOM_BLACK_GB 0x1018u
#define UG_CLASSIC_BLOOM_BLACK_GB_BITS 10
#define UG_CLASSIC_BLOOM_BLACK_GB_RESET 0x0u

/* Black level at b. (staged) */
#define UG_CLASSIC_BLOOM_BLACK_B 0x101cu
#define UG_CLASSIC_BLOOM_BLACK_B_BITS 10
#define UG_CLASSIC_BLOOM_BLACK_B_RESET 0x0u

/* The entry that `red_data` writes next. It takes only 0. (table index) */
#define UG_CLASSIC_WB_GAMMA_RED_INDEX 0x3010u
#define UG_CLASSIC_WB_GAMMA_RED_INDEX_BITS 8
#define UG_CLASSIC_WB_GAMMA_RED_INDEX_RESET 0x0u

/* Output for the top 8 bits of red. (table data) */
#define UG_CLASSIC_WB_GAMMA_RED_DATA 0x3014u
#define UG_CLASSIC_WB_GAMMA_RED_DATA_BITS 8
#define UG_CLASSIC_WB_GAMMA_RED_DATA_ENTRIES 256

/* The entry that `green_data` writes next. It takes only 0. (table index) */
#define UG_CLASSIC_WB_GAMMA_GREEN_INDEX 0x3018u
#define UG_CLASSIC_WB_GAMMA_GREEN_INDEX_BITS 8
#define UG_CLASSIC_WB_GAMMA_GREEN_INDEX_RESET 0x0u

/* Output for the top 8 bits of green. (table data) */
#define UG_CLASSIC_WB_GAMMA_GREEN_DATA 0x301cu
#define UG_CLASSIC_WB_GAMMA_GREEN_DATA_BITS 8
#define UG_CLASSIC_WB_GAMMA_GREEN_DATA_ENTRIES 256

/* The entry that `blue_data` writes next. It takes only 0. (table index) */
#define UG_CLASSIC_WB_GAMMA_BLUE_INDEX 0x3020u
#define UG_CLASSIC_WB_GAMMA_BLUE_INDEX_BITS 8
#define UG_CLASSIC_WB_GAMMA_BLUE_INDEX_RESET 0x0u

/* Output for the top 8 bits of blue. (table data) */
#define UG_CLASSIC_WB_GAMMA_BLUE_DATA 0x3024u
#define UG_CLASSIC_WB_GAMMA_BLUE_DATA_BITS 8
#define UG_CLASSIC_WB_GAMMA_BLUE_DATA_ENTRIES 256

/* Control the gain. Statistics update anyway. (staged) */
#define UG_CLASSIC_AEC_ENABLE 0x4004u
#define UG_CLASSIC_AEC_ENABLE_BITS 1
#define UG_CLASSIC_AEC_ENABLE_RESET 0x1u

/* The gain while `enable` is false, Q2.6. (staged) */
#define UG_CLASSIC_AEC_GAIN 0x4008u
#define UG_CLASSIC_AEC_GAIN_BITS 8
#define UG_CLASSIC_AEC_GAIN_RESET 0x40u

/* Lowest target, Q2.6. (staged) */
#define UG_CLASSIC_AEC_MIN_GAIN 0x400cu
#define UG_CLASSIC_AEC_MIN_GAIN_BITS 8
#define UG_CLASSIC_AEC_MIN_GAIN_RESET 0x10u

/* Highest target, Q2.6. (staged) */
#define UG_CLASSIC_AEC_MAX_GAIN 0x4010u
#define UG_CLASSIC_AEC_MAX_GAIN_BITS 8
#define UG_CLASSIC_AEC_MAX_GAIN_RESET 0x60u

/* Largest change of gain in a frame, Q2.6. (staged) */
#define UG_CLASSIC_AEC_SLEW 0x4014u
#define UG_CLASSIC_AEC_SLEW_BITS 8
#define UG_CLASSIC_AEC_SLEW_RESET 0x2u

/* Where the gain may put p98. (staged) */
#define UG_CLASSIC_AEC_HIGHLIGHT_LIMIT 0x4018u
#define UG_CLASSIC_AEC_HIGHLIGHT_LIMIT_BITS 8
#define UG_CLASSIC_AEC_HIGHLIGHT_LIMIT_RESET 0xf0u

/* Where the gain should lift p02. (staged) */
#define UG_CLASSIC_AEC_SHADOW_TARGET 0x401cu
#define UG_CLASSIC_AEC_SHADOW_TARGET_BITS 8
#define UG_CLASSIC_AEC_SHADOW_TARGET_RESET 0xau

/* Shadows up to this level are too dark. (staged) */
#define UG_CLASSIC_AEC_NOISE_FLOOR 0x4020u
#define UG_CLASSIC_AEC_NOISE_FLOOR_BITS 8
#define UG_CLASSIC_AEC_NOISE_FLOOR_RESET 0x8u

/* Pixels from here up count as over. (staged) */
#define UG_CLASSIC_AEC_OVER_LEVEL 0x4024u
#define UG_CLASSIC_AEC_OVER_LEVEL_BITS 10
#define UG_CLASSIC_AEC_OVER_LEVEL_RESET 0x3e8u

/* Pixels up to here count as under. (staged) */
#define UG_CLASSIC_AEC_UNDER_LEVEL 0x4028u
#define UG_CLASSIC_AEC_UNDER_LEVEL_BITS 10
#define UG_CLASSIC_AEC_UNDER_LEVEL_RESET 0x10u

/* Frames since reset, up to and with the metered one. (read) */
#define UG_CLASSIC_AEC_STAT_FRAME 0x4100u
#define UG_CLASSIC_AEC_STAT_FRAME_BITS 16

/* What the frame called for. 0 idle, 1 lift, 2 clamp, 3 both, 4 cut. (read) */
#define UG_CLASSIC_AEC_STAT_STATE 0x4104u
#define UG_CLASSIC_AEC_STAT_STATE_BITS 3

/* The gain for the next frame, Q2.6. (read) */
#define UG_CLASSIC_AEC_STAT_GAIN 0x4108u
#define UG_CLASSIC_AEC_STAT_GAIN_BITS 8

/* 2nd percentile of green. (read) */
#define UG_CLASSIC_AEC_STAT_P02 0x410cu
#define UG_CLASSIC_AEC_STAT_P02_BITS 8

/* Median of green. (read) */
#define UG_CLASSIC_AEC_STAT_P50 0x4110u
#define UG_CLASSIC_AEC_STAT_P50_BITS 8

/* 98th percentile of green. (read) */
#define UG_CLASSIC_AEC_STAT_P98 0x4114u
#define UG_CLASSIC_AEC_STAT_P98_BITS 8

/* Pixels at or above `over_level`. (read) */
#define UG_CLASSIC_AEC_STAT_OVER 0x4118u
#define UG_CLASSIC_AEC_STAT_OVER_BITS 22

/* Pixels at or below `under_level`. (read) */
#define UG_CLASSIC_AEC_STAT_UNDER 0x411cu
#define UG_CLASSIC_AEC_STAT_UNDER_BITS 22

#endif
