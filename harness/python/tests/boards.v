`timescale 1ns / 1ps

// The pins of several designs, which cocotb_cases.py drives by hand.
module boards (
    input wire       spi_cs_n, spi_dc, spi_sck, spi_mosi,
    input wire       mpu_a0, mpu_e, mpu_rw, mpu_db_oe,
    input wire [7:0] mpu_db_o, mpu_db_i,
    input wire       twice_rs, twice_a0
);
  // Icarus drops a module that holds nothing.
  wire used = ^{spi_cs_n, spi_dc, spi_sck, spi_mosi, mpu_a0, mpu_e, mpu_rw, mpu_db_oe, mpu_db_o,
                mpu_db_i, twice_rs, twice_a0};
endmodule
