import { Button, Modal, Stack } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';
import { sendFile } from '../api/send-file.js';
import { useMay } from '../api/session.js';
import type { AnswerOf, PathWith, QueryOf } from '../api/types.js';
import { useSubmission } from '../api/use-submission.js';
import { FileDrop, FileProgress } from './file-drop.js';
import { Failure } from './states.js';

interface Props<Path extends PathWith<'post'>> {
  path: Path;
  /** The values of the path's own parameters. */
  inPath?: Record<string, string>;
  query: QueryOf<Path, 'post'>;
  label: string;
  /** Which files it takes. */
  takes: string;
  receipt: (answer: AnswerOf<Path>) => ReactNode;
  /** Inputs for the `query`. */
  children?: ReactNode;
}

/** For files that only inform. They send nothing to OCC, so they are taken without a check first. */
export function HandIn<Path extends PathWith<'post'>>(props: Props<Path>) {
  const { path, inPath = {}, query, label, takes, receipt, children } = props;
  const address = path.replace(/{(\w+)}/g, (_, name: string) => encodeURIComponent(inPath[name] ?? '')) as Path;
  const [opened, { open, close }] = useDisclosure();
  const [percent, setPercent] = useState(0);
  const { submit, isPending, error, result } = useSubmission((file: File) =>
    sendFile(address, file, query, setPercent),
  );
  if (!useMay()(`POST ${path}`)) return null;
  return (
    <>
      <Button variant="default" onClick={open}>
        {label}
      </Button>
      <Modal opened={opened} onClose={close} title={<b>{label}</b>} size={640}>
        <Stack>
          {children}
          {isPending ? <FileProgress percent={percent} /> : <FileDrop onFile={submit}>{takes}</FileDrop>}
          <Failure error={error} />
          {result !== undefined && receipt(result)}
        </Stack>
      </Modal>
    </>
  );
}
