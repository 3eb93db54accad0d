import { Button, Group, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useId, useState } from 'react';
import { ONCE } from '../api/cache.js';
import { exchangeFile, saveFile } from '../api/send-file.js';
import type { QueryOf } from '../api/types.js';
import { LinkButton } from '../blocks/buttons.js';
import { FileCheck } from '../blocks/file-check.js';
import { FileDrop } from '../blocks/file-drop.js';
import { Form } from '../blocks/form.js';
import { Page, Panel } from '../blocks/page.js';
import { Loaded } from '../blocks/states.js';
import { UploadReview } from '../uploads/upload-review.js';
import { Plan } from './plan.js';

type Options = QueryOf<'/v1/expiry-plans', 'post'>;

const TEMPLATE = 'Member,Account type,Symbol,Kind,Contract date,Strike,Long,Close,Exercise\r\n';

export function ExpiryPage() {
  const [file, setFile] = useState<File>();
  const [options, setOptions] = useState<Options>({});
  return (
    <Page
      title="Expiry planner"
      about="The declarations that one file of expiring long positions needs. Unlike the worksheet, it keeps nothing."
      actions={
        <>
          <LinkButton to="/expiries" route="GET /v1/expiries" variant="default">
            Go to the worksheet
          </LinkButton>
          <Button variant="default" onClick={() => saveFile(new File([TEMPLATE], 'expiring-positions.csv'))}>
            Download a template
          </Button>
        </>
      }
    >
      <Panel>
        <FileDrop onFile={setFile}>
          Drop the expiring long positions here, with each underlying's close and how many to exercise.
        </FileDrop>
        {file && (
          <Form
            onSubmit={(entries) =>
              setOptions({ threshold: entries.optional('threshold'), multiplier: entries.optional('multiplier') })
            }
          >
            <Group align="end" gap="xs">
              <TextInput name="threshold" label="OCC's threshold" placeholder="As in the settings" />
              <TextInput name="multiplier" label="Multiplier, for rows without one" placeholder="100" />
              <Button type="submit" variant="default">
                Plan again
              </Button>
            </Group>
          </Form>
        )}
      </Panel>
      {file && (
        <FileCheck key={file.lastModified} path="/v1/expiry-plans" file={file} query={options}>
          {(plan) => (
            <>
              <Plan plan={plan} name={file.name} />
              {plan.totals.declarations > 0 && <Declarations positions={file} options={options} />}
            </>
          )}
        </FileCheck>
      )}
    </Page>
  );
}

/** They are submitted as any other upload is, so they get the same checks. */
function Declarations({ positions, options }: { positions: File; options: Options }) {
  const query = useQuery({
    queryKey: [useId()],
    queryFn: () => exchangeFile('/v1/expiry-plans', positions, { ...options, format: 'csv' }, 'declarations.csv'),
    ...ONCE,
  });
  return (
    <Loaded query={query}>
      {(file) => (
        <UploadReview
          file={file}
          actions={
            <Button variant="default" onClick={() => saveFile(file)}>
              Download
            </Button>
          }
        />
      )}
    </Loaded>
  );
}
