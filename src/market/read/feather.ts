import { open } from 'node:fs/promises';
import {
  CompressionType,
  DataType,
  RecordBatchReader,
  compressionRegistry,
  type RecordBatch,
  type Vector,
} from 'apache-arrow';
import { decompressZstd } from 'hyparquet-compressors';
import { columnarTable, type Field } from './columnar.js';
import { damaged } from './files.js';
import { checkUnpackedSize } from './limits.js';
import { decodeLz4Frame } from './lz4-frame.js';
import type { Table } from './table.js';
import { printable } from './wording.js';

/** Arrow puts the unpacked length in the eight bytes before a packed buffer. */
function guarded(decode: (bytes: Uint8Array, output: Uint8Array) => Uint8Array): {
  decode: (bytes: Uint8Array) => Uint8Array;
} {
  return {
    decode(bytes) {
      const length = Number(new DataView(bytes.buffer).getBigInt64(bytes.byteOffset - 8, true));
      checkUnpackedSize('A Feather column', length, bytes.length);
      const unpacked = decode(bytes, new Uint8Array(length));
      if (unpacked.length !== length) throw new Error('a column has the wrong length');
      return unpacked;
    },
  };
}

// The registry is shared with whoever uses this library, so their codecs stay.
for (const [type, decode] of [
  [CompressionType.LZ4_FRAME, decodeLz4Frame],
  [CompressionType.ZSTD, decompressZstd],
] as const) {
  if (!compressionRegistry.get(type)?.decode)
    compressionRegistry.set(type, { ...compressionRegistry.get(type), ...guarded(decode) });
}

function fieldOf({ name, type }: { name: string; type: DataType }): Field {
  if (DataType.isTimestamp(type)) return { name, time: type.timezone ? 'zoned' : 'naive' };
  return DataType.isDate(type) ? { name, time: 'naive' } : { name };
}

function valuesOf(vector: Vector, maxRows: number): ArrayLike<unknown> {
  const { type } = vector;
  const length = Math.min(maxRows, vector.length);
  if (DataType.isFloat(type) && vector.nullCount === 0 && type.precision > 0) return vector.toArray();
  if (DataType.isDecimal(type)) {
    return Array.from({ length }, (_, i) => vector.get(i) && Number(String(vector.get(i))) / 10 ** type.scale);
  }
  if (type.children?.length) return new Array<null>(length).fill(null);
  const isTime = DataType.isTimestamp(type);
  return Array.from({ length }, (_, i) => (isTime && vector.isValid(i) ? Math.floor(vector.get(i)) : vector.get(i)));
}

/** Feather is the Arrow IPC format. It is read one record batch at a time. */
export async function openFeather(path: string, size: number): Promise<Table> {
  const name = printable(path);

  async function* recordBatches(): AsyncGenerator<RecordBatch> {
    const file = await open(path);
    try {
      for await (const batch of await RecordBatchReader.from(file)) {
        checkUnpackedSize(name, 8 * batch.numRows, size);
        yield batch;
      }
    } finally {
      await file.close();
    }
  }

  try {
    let fields: Field[] = [];
    for await (const batch of recordBatches()) {
      fields = batch.schema.fields.map(fieldOf);
      break;
    }
    return await columnarTable(name, 'Feather', fields, size / 16, async function* (columns, maxRows = Infinity) {
      try {
        for await (const batch of recordBatches()) {
          yield columns.map((column) => valuesOf(batch.getChildAt(column)!, maxRows));
        }
      } catch (error) {
        throw damaged(name, 'Feather', error);
      }
    });
  } catch (error) {
    throw damaged(name, 'Feather', error);
  }
}
