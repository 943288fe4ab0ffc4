import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';
import { unreadable } from '../../market/read/files.js';

export async function run(path: string): Promise<{ bytes: number; sha256: string }> {
  const hash = createHash('sha256');
  const buffer = Buffer.allocUnsafe(1 << 20);
  let bytes = 0;
  try {
    const file = await open(path);
    try {
      for (let read; (read = (await file.read(buffer, 0, buffer.length)).bytesRead) > 0; bytes += read)
        hash.update(buffer.subarray(0, read));
    } finally {
      await file.close();
    }
  } catch (error) {
    throw unreadable(path, error);
  }
  return { bytes, sha256: hash.digest('hex') };
}
