//! Tables as people paste them.

use crate::Step;
use crate::vector::parse_with_warnings;

/// The bytes of a file, and each warning's code, line and count.
#[track_caller]
fn read(text: &str) -> (Vec<u8>, Vec<(&'static str, u32, u64)>) {
    let (test, warnings) = parse_with_warnings(text, Default::default()).unwrap();
    let bytes = test.program.steps.iter().filter_map(|step| match *step {
        Step::Command(byte) | Step::Data(byte) => Some(byte),
        _ => None,
    });
    let warnings = warnings
        .iter()
        .map(|found| (found.code, found.line, found.count));
    (bytes.collect(), warnings.collect())
}

#[test]
fn other_languages_read_as_they_mean() {
    for (text, bytes) in [
        ("cmd 0x0e2, 0X02F, 0x00af", &[0xE2, 0x2F, 0xAF][..]),
        (
            "cmd 0b10101110 0B1010_1111 B10100001 0b1",
            &[0xAE, 0xAF, 0xA1, 1],
        ),
        ("cmd 0xAEu, 0xAFUL, 0xA1_u8, 7U", &[0xAE, 0xAF, 0xA1, 7]),
        (
            "cmd 0x28 | 7, (0x40|0), 0xB0 + 3, B0|4",
            &[0x2F, 0x40, 0xB3, 0xB4],
        ),
        (
            "cmd 0x28 | 1 << 2 | 1, 0x1234 >> 12, ~0x0F & 0xFF",
            &[0x2D, 1, 0xF0],
        ),
        ("cmd (uint8_t)0xAE, (unsigned char)~0x50", &[0xAE, 0xAF]),
        ("cmd [174, 162, 40]", &[0xAE, 0xA2, 0x28]),
        ("cmd(174,\n 162)", &[0xAE, 0xA2]),
        (
            "data = bytearray([\n  0xAE,  # off\n  1\n])\ncmd 40",
            &[0xAE, 1, 0x40],
        ),
        (
            "data [0xFF, 0] * 2 + [1], (0x02|1)*2",
            &[0xFF, 0, 0xFF, 0, 1, 3, 3],
        ),
        (
            "cmd\nconst uint8_t init[2] PROGMEM = {\n 0xAE, \\\n (0x28|7),\n 0b1, 0x02,\n 3 };",
            &[0xAE, 0x2F, 1, 2, 3],
        ),
    ] {
        assert_eq!(read(text), (bytes.to_vec(), vec![]), "{text}");
    }
}

#[test]
fn plain_files_keep_their_meaning() {
    for (text, bytes) in [
        ("cmd 0b b1 40, 10", &[0x0B, 0xB1, 0x40, 0x10][..]),
        (
            "cmd 0xAF, AE, 07, 9\ndata 55 * 2, 10",
            &[0xAF, 0xAE, 7, 9, 0x55, 0x55, 0x10],
        ),
        ("cmd AF = {A0}\ncmd, 20\nstatus, 40", &[0xAF, 0xA0, 0x20]),
        ("#define A0 5\ncmd A0 (20) == 10", &[0xA0, 0x20, 0x10]),
        (
            "cmd,\n,init[] = {0xAF}\ndata (B0) * 2 =\ncmd, 7",
            &[0xAF, 0xB0, 0xB0, 7],
        ),
        ("cmd: AF; A2 = 20;", &[0xAF, 0xA2, 0x20]),
        ("cmd = {81 20}\ncmd(A2);", &[0x81, 0x20, 0xA2]),
        (
            "cmd\ninit[] = { AE, 81, 20, F0*2",
            &[0xAE, 0x81, 0x20, 0xF0, 0xF0],
        ),
        (
            "# if it is dark, raise this\n# else lower it\n#iffy\ncmd 81 20 #if 0",
            &[0x81, 0x20],
        ),
    ] {
        assert_eq!(read(text), (bytes.to_vec(), vec![]), "{text}");
    }
}

#[test]
fn what_may_be_misread_is_warned_of() {
    let (number, directive) = ("ambiguous-number", "preprocessor-line");
    for (text, bytes, warning) in [
        ("cmd 0x81, 40", &[0x81, 0x40][..], (number, 1, 1)),
        ("\ncmd 16,\n0x81, 40", &[0x16, 0x81, 0x40], (number, 2, 2)),
        ("cmd 0xAF\ndata 0, 62", &[0xAF, 0, 0x62], (number, 2, 1)),
        ("data 0, 62", &[0, 0x62], (number, 1, 1)),
        ("data {62, 81}", &[0x62, 0x81], (number, 1, 2)),
        ("cmd(0x81);\ncmd(32);", &[0x81, 32], (number, 2, 1)),
        ("cmd [26 81 20]", &[26, 81, 20], (number, 1, 3)),
        ("cmd [26, 81, 20]", &[26, 81, 20], (number, 1, 3)),
        ("cmd\nint t[] = {0x81, 40};", &[0x81, 40], (number, 2, 1)),
        ("data\nint t[] = {10, 20};", &[10, 20], (number, 2, 2)),
        ("cmd 0x40 | 16", &[0x50], (number, 1, 1)),
        ("cmd [0x81, 40]", &[0x81, 40], (number, 1, 1)),
        (
            "cmd 0xAF,\n#if 0\n0xA5,\n  #endif",
            &[0xAF],
            (directive, 2, 1),
        ),
        (
            "# ifdef BIG\n# if WIDTH > 9\n# else\n#define X 1\ncmd AF",
            &[0xAF],
            (directive, 1, 3),
        ),
    ] {
        assert_eq!(read(text), (bytes.to_vec(), vec![warning]), "{text}");
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    let deep = |open: &str| format!("cmd {}1{}", open.repeat(9999), ")".repeat(9999));
    for (text, words) in [
        ("cmd 0xAE, LCD_ON", "line 1: `LCD_ON` is a macro"),
        ("cmd 0xAE,\nBIAS(1)", "line 2: `BIAS` is a macro"),
        ("cmd\nCONTRAST,", "line 2: `CONTRAST` is a macro"),
        ("cmd (0x20 | Ratio)", "`Ratio` is a macro"),
        ("cmd 0x81, 174", "write 0xAE"),
        ("cmd 0x100", "bad byte `0x100`"),
        ("cmd B010", "bad byte"),
        ("cmd 0xF0 + 0x20", "is 272"),
        ("cmd 1 << 99", "out of range"),
        ("cmd 0x28 |\ncmd 7", "a number is missing"),
        ("cmd 0x10 + 2*8", "does not multiply"),
        ("cmd \"AF\"", "take the quotes away"),
        ("cmd [AE, 40]", "must be decimal"),
        ("cmd [010]", "leading 0"),
        ("lcd_cmd(LCD_ON);", "add the line `#define LCD_ON 0x..`"),
        ("put_it(0xA2);", "write `cmd 0xA2`"),
        ("char t[] = {0xA2, 0xAF};", "under a line that says `cmd`"),
        ("char boot_logo[] = {1, 2};", "under a line that says `cmd`"),
        (
            "Bias::Ninth.write(&mut self.interface)?;",
            "as in `cmd A2 2F AF`",
        ),
        ("init = [\"AF\"]", "is text"),
        ("cmd const(1, 2)", "`const` is a macro"),
        ("char init[] = {SEND_CMD(ON)};", "`SEND_CMD` is a macro"),
        (
            "#ifdef WIDE\nlcd_cmd(0xAF);\n#endif",
            "line 1: nothing is sent, since `#ifdef WIDE`",
        ),
        ("x = 3\nx <<= 2\nself.cmd(x)", "`x` is a macro"),
        ("int x = 3;\nx++;\nlcd_cmd(x);", "`x` is a macro"),
        ("t = [1]\nt.append(2)\nself.cmd(t)", "`t` is a macro"),
        ("write_data(buffer, 128);", "`buffer` is a macro"),
        (
            "if (flip)\n lcd_cmd(0xA1);\nlcd_cmd(0xAF);",
            "line 1: bytes are sent inside this `if`",
        ),
        (
            "if (a) {\n} else {\n lcd_cmd(0xA1);\n}",
            "line 2: bytes are sent inside",
        ),
        (
            "self.cmd(0xAF)\nif flip:\n self.cmd(0xA1)",
            "inside this `if`",
        ),
        ("flip ? lcd_cmd(0xA1) : lcd_cmd(0xA0);", "beside `:`"),
        (
            "for (p = 0; p < 8; p++) lcd_cmd(0xB0 + p);",
            "a loop's counter",
        ),
        (
            "for (i = 0; i < 2; i++) { lcd_cmd(0xB0); lcd_data(0); }",
            "inside this `for`",
        ),
        (
            "int init[] = {1, 2};\nfor (i = 1; i < 2; i++) lcd_cmd(init[i]);",
            "inside this `for`",
        ),
        ("x = 1\nif y:\n x = 2\nself.cmd(x)", "`x` is a macro"),
        (
            "enum A { On = 1 }\nenum B { On = 2 }\ncmd A::On",
            "`A::On` is a macro",
        ),
        ("#define LOOP LOOP\ncmd LOOP", "deep"),
        ("#define T(x) x\ncmd T(1, 2)", "wrong arguments"),
        (
            &format!("t = [1] * 100000\ncmd {}", "t[0],".repeat(99)),
            "more than 8000000",
        ),
        ("dutty = 33\ncmd AF", "line 1: unknown keyword `dutty`"),
        ("cmd AF\nwiat(3)", "line 2: unknown keyword `wiat`"),
        ("lcd_cmd(0xAF);\nexpcet volume 3", "line 2: unknown keyword"),
        (
            "lcd_cmd(0xAF);\nexpcet volume 3;",
            "line 2: unknown keyword",
        ),
        (
            "lcd_cmd(0xAF);\nexpcet volume = 3",
            "line 2: unknown keyword",
        ),
        ("\ncmd [1,\n2\nwait 1 ms", "line 2: this list's `]`"),
        ("cmd [1)", "unexpected `)`"),
        ("cmd []", "has no bytes"),
        ("cmd 0xAF\n40", "put `cmd` or `data`"),
        ("data [[0]*100000]*100000", "more than"),
        (&deep("("), "deep"),
        (&deep("["), "deep"),
        (&deep("~"), "deep"),
    ] {
        let error = parse_with_warnings(text, Default::default()).unwrap_err();
        assert!(error.to_string().contains(words), "{text}: {error}");
    }
}

/// The steps of a file on one line, with `;` between the lists, and the codes of its warnings.
#[track_caller]
fn sent(text: &str) -> (String, Vec<&'static str>) {
    let parsed = parse_with_warnings(text, Default::default());
    let (test, warnings) = parsed.unwrap_or_else(|error| panic!("{error} in:\n{text}"));
    let printed = test.program.to_string();
    let steps: Vec<_> = printed.lines().skip(5).collect();
    (
        steps.join("; "),
        warnings.iter().map(|found| found.code).collect(),
    )
}

#[test]
fn the_usual_forms_of_a_set_up_run() {
    for text in [
        r#"cmd b"\xA2\x81 \xAF""#,
        "cmd (b'\\xa2\\x81'  # two\n  b'\\40\\xaf')",
        r#"cmd bytes.fromhex("a281 20af")"#,
        "cmd\npub const BOOT: &'static [u8] = &[\n 0xA2, 0x81, 0x20, 0xAF,\n];",
        "cmd\nlet list: [u8; 4] = [162u8, 129, 32, 175];",
        "static const uint8_t boot[] = { 0xA2, 0x81, 32, 0xAF };",
        "const byte PROGMEM lcdInit[] =\n{\n 0xA2, 0x81,\n 4 * 8, 0b1010'1111\n};",
        "constexpr std::array<uint8_t, 4> kInit{0xA2, 0x81, static_cast<uint8_t>(0x120), 0xAF};",
        "#define BIAS(n) ((n) == 7 ? 0xA3 : \\\n 0xA2) /* ninth */\n#define ON 0xAE | 1\ncmd BIAS(9), 0x81, _BV(5), ON",
        "#define INIT_SEQUENCE 0xA2, 0x81, \\\n 0x20, 0xAF",
        "cmd\nU8X8_START_TRANSFER(),\nU8X8_C(0x0a2),\nU8X8_DLY(5),\nU8X8_CA(0x081, 32),\nU8X8_C(0x0af),\nU8X8_END()",
        "lcd_cmd(0xA2);\nLCD_WriteCommand(0x81); lcdwritecmd(32);\nST7565_WrCom(0xAF);",
        "write_reg(par, 0xA2);\nmdelay(10);\nlcd.command(0x81, 0x20);\nlcd_write(0xAF, LCD_CMD);",
        "cmd\nspi_write(0xA2);\nSPI.transfer(0x81);\nspi_write(0x20);\nspi_write(0xAF);",
        "typedef enum {\n BIAS = 0xA2, OFF = 0xAE,\n ON\n} op_t;\nconst uint8_t level = 32;
        void Lcd::begin(int unused)\n{\n uint8_t i;\n pinMode(RST, OUTPUT);\n LCD_RST = 0;\n wait (0.1);\n reset = 1;
        ret = send_cmd(dev, BIAS);\n if (ret) {\n return ret;\n }\n digitalWrite(LCD_CS, LOW);
        CHECK(send_cmd(dev, 0x81));\n if (send_cmd(dev, level) < 0) return -1;\n return send_cmd(dev, ON);\n}",
        "uint8_t list[] = {0x81, 0x20, 0xE3};\nlcd_cmd(0xA2);\nlcd_cmds(list, 2);\nlcd_cmd(0xAF);",
        "char t[] = {0xA2, 0x81, 0x20, 0xAF};\nfor (int i = 0; i < sizeof(t) / sizeof(t[0]); ++i)\n{\n lcd_cmd(pgm_read_byte(&t[i]));\n}",
        "import time\nON = const(0xAF)\nclass Lcd:\n LEVEL = 64 // 2\n def init(self, x=1):\n  \"\"\"It's\n  cmd 00\"\"\"\n  self.cs(0)
  for cmd in (\n   0xA2,\n   0x81, self.LEVEL):\n   self.write_cmd(cmd)\n  time.sleep_ms(5)\n  self.write_cmd(bytearray([ON]))",
        "enum op {\n RESET = 0xA2,\n DATA\n};\nSPI_Cmd(SPI1, ENABLE);\nST7565reset();\nlcd_cmd(RESET);
        uint8_t data[2];\ndata[0] = 0x81;\ndata[1] = 32;\nlcd_cmds(data, 2);\nuint8_t on = 0xAF;\nlcd_cmds(&on, 1);",
        "RESET = 0xA2;\nCMD = 0\nself.write(RESET, CMD)\nself.command(0x81, 0x20, 0xAF)",
        "bias = int('A2', 16)\ninit = [bias, 0x81, int(\"32\"), 0xAF]",
        "char init[] = {0xA2, 0x81, 32, 0xAF};\nfor (i = 0; i < 4; i++) HAL_SPI_Transmit(hspi, (uint8_t *)&init[i], 1, FOREVER);",
        "const LOW: u8 = 1;\ndi.send_commands(DataFormat::U8(&[0xA3 & !LOW, 0x81, 32, !0x50 as u8]))?;",
        "self.command(&[\n0xA2, // 2\n0x81, 32, 0xAF])",
        "data = [0xA2, 0x81] + [0x20]\nself.send_commands(data)\nself.command(0xAF if True else 0xAE)",
        "#[repr(u8)]\nenum Op { Bias = 0xA2, On = 0xAF }\npub fn init(&mut self) -> Result<(), E> {\n self.rst.set_high().ok();
        self.command(Op::Bias as u8)?;\n for &c in [0x81, 0x20].iter() {\n self.command(c).await?;\n }
        self.bus\n .send_commands(&[Op::On as u8]).unwrap();\n Ok(())\n}",
    ] {
        assert_eq!(sent(text), ("cmd A2 81 20 AF".into(), vec![]), "{text}");
    }
}

#[test]
fn pasted_code_may_send_data_and_mix_with_steps() {
    for (text, steps) in [
        ("data [0xFF; 2]\ndata bytes(1)", "data FF FF 00"),
        (
            "lcd_cmd(0xB0);\nfor (i = 0; i < 2; i++) lcd_data(7);\nstatus 60",
            "cmd B0; data 07 07; status 60",
        ),
        (
            "u8 seq[] = {U8G_ESC_CS(0), U8G_ESC_RST(1), U8G_ESC_ADR(0), 0x0b0,\nU8G_ESC_ADR(1), 5, U8G_ESC_END};",
            "reset; cmd B0; data 05",
        ),
    ] {
        assert_eq!(sent(text), (steps.into(), vec![]), "{text}");
    }
}

#[test]
fn whatever_is_guessed_or_left_out_is_warned_of() {
    let (guessed, left_out) = ("code-guessed", "code-left-out");
    for (text, steps, code) in [
        ("spi_write(0xAF);", "cmd AF", guessed),
        ("SPI_SendData(SPI1, 0xAF);", "cmd AF", guessed),
        ("A0 = 0;\nwrite_dog(0xAF, A0);", "cmd AF", guessed),
        (
            "transfer_data(0x81, 0);\ntransfer_data(9, 0);\ntransfer_data(7, 1);",
            "cmd 81 09; data 07",
            guessed,
        ),
        ("char data[] = {0xAF};\nspi_IO(data, 1);", "cmd AF", guessed),
        ("char init[] = {0x2F, 0xAF, 0};", "cmd 2F AF", guessed),
        ("cmd\nchar init[] = {0xAF, 0xFF};", "cmd AF FF", guessed),
        (
            "char init[] = {1, 0xA2, 1, 0x2F, 2, 0x81, 7, 1, 0xAF};",
            "cmd A2 2F 81 07 AF",
            guessed,
        ),
        ("write_data(0xAF);", "data AF", guessed),
        ("char t[] = {0x2F, 0xAF, 0xFF, 0xFF};", "cmd 2F AF", guessed),
        ("char startup[] = {0x3E, 0x51};", "cmd 3E 51", guessed),
        (
            "if (found) {\nlcd_cmd(0xA2);\nlcd_cmd(0xAF);\n}",
            "cmd A2 AF",
            guessed,
        ),
        ("char on = 0xAF;\nlcd_cmds(&on, 2);", "cmd AF", guessed),
        ("self.cmd(0xAF)\nself.contrast = 30", "cmd AF", left_out),
        (
            "lcd_write(0xAF, 1);\nlcd_write(0x55, 0);",
            "cmd AF; data 55",
            guessed,
        ),
        ("lcd_cmd(0xE2, 100);", "cmd E2 64", guessed),
        (
            "cmd\nop_t t[] = {{0xE2, 5}, {0xAF, 0}};",
            "cmd E2 05 AF 00",
            guessed,
        ),
        ("cmd [0x81, 2*2]", "cmd 81 02 02", guessed),
        (
            "int init[] = {4, 0xA2, 0x81, 0x20, 0xAF};",
            "cmd 04 A2 81 20 AF",
            guessed,
        ),
        (
            r#"_INIT = b"\xE2\x80\x0A\xA2\x00\x81\x01\x20\xAF\x00""#,
            "cmd E2 A2 81 20 AF",
            guessed,
        ),
        (
            "void on() {\nlcd_cmd(0xAF);\n}\nvoid off() {\nlcd_cmd(0xAE);\n}",
            "cmd AF AE",
            guessed,
        ),
        ("lcd_cmd(0xAF);\nlcd_set_contrast(32);", "cmd AF", left_out),
        ("lcd_cmd(0xAF);\nset_bias_cmd(1);", "cmd AF", left_out),
        ("lcd_sleep(1);\nlcd_cmd(0xAF);", "cmd AF", left_out),
        ("lcd_cmd(0xAF);\nSPDR = 0xA2;", "cmd AF", left_out),
        ("lcd_cmd(0xAF);\ndigitalWrite(RST, 0);", "cmd AF", left_out),
        (
            "cmd\nchar font[] = {1, 2};\nlcd_cmd(0xAF);",
            "cmd AF",
            left_out,
        ),
        (
            "#define W 128\n#if W > 132 || defined(X)\ncmd A1\n#elif W\ncmd A0\n#else\ncmd A3\n#endif",
            "cmd A0",
            "preprocessor-line",
        ),
    ] {
        let (found, mut codes) = sent(text);
        codes.dedup();
        assert_eq!((found, codes), (steps.into(), vec![code]), "{text}");
    }
}
