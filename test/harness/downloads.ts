import type { Screen } from './screen.ts';

/** Presses a button, and gives the file that the page hands to the browser's download, which is not started. */
export async function savedFile(screen: Screen, button: string): Promise<{ name: string; bytes: Buffer }> {
  const handed = await screen.page.evaluateHandle(() => {
    const { promise, resolve } = Promise.withResolvers();
    let file: Blob;
    URL.createObjectURL = (blob: Blob) => ((file = blob), 'about:blank');
    HTMLAnchorElement.prototype.click = async function () {
      resolve({ name: this.download, base64: (await file.bytes()).toBase64() });
    };
    return { promise };
  });
  await screen.click(button);
  const { name, base64 } = await handed.evaluate(({ promise }) => promise);
  return { name, bytes: Buffer.from(base64, 'base64') };
}
