import { serve } from './server';

// A browser keeps work by address, so the port stays the same from one day to the next.
const port = Number(process.env.PORT ?? 8642);
try {
  console.log(`The playground is at ${(await serve(port)).url} until you press Ctrl+C.`);
} catch (error) {
  console.error(`${(error as Error).message}\nChoose another port with \`make playground PORT=8643\`.`);
  process.exitCode = 1;
}
