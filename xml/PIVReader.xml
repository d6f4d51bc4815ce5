<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="PIVReader" class="vtkPIVReader" label="PIV Reader">
      <Documentation short_help="Read PIV text exports."
                     long_help="Read one PIV text export, or a series, as an image with velocity.">
        Reads the text exports of OpenPIV, PIVlab, TSI Insight, DaVis, Dantec DynamicStudio and
        PIVview, Tecplot point zones, and plain column files. The output is an image with the point
        arrays velocity and vtkValidPointMask, and the file's other columns. Gaps are marked, not
        filled.
      </Documentation>

      <StringVectorProperty name="FileNames" label="File Names" command="AddFileName"
                            clean_command="RemoveAllFileNames" repeat_command="1"
                            number_of_elements="0" animateable="0" panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>
          One file, which is a steady flow, or a series. A series is ordered by the numbers in the
          names.
        </Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="FindSeries" label="Find Series" command="SetFindSeries"
                         number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          With a single file, also read those in its folder whose names differ only in digits. Use
          it where the file dialog does not group a series, as with TSI Insight's names.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="FrameInterval" label="Frame Interval" command="SetFrameInterval"
                            number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          Time between files, in seconds: 1 over the recording rate, not the delay between the two
          laser pulses. 0 takes the times from the files; if they have none, it uses 1 and warns.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="ConvertUnits" label="Convert Units" command="SetConvertUnits"
                         number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>
          Convert velocity to the positions' length unit per second, where the file names both
          units. With positions in mm, 1 m/s becomes 1000 mm/s. Off keeps the file's numbers.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="ZeroIsMasked" label="Zero Is Masked" command="SetZeroIsMasked"
                         number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>
          Mark vectors that are exactly zero as invalid, which is how DaVis and OpenPIV write masked
          ones. Turn it off for computed flows with fluid at rest.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="FlipY" label="Flip Y" command="SetFlipY"
                         number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Turn the field upside down within the same bounds, in the file's length unit. The sign of
          v stays. If both y and v point down in the file, turn on Negate V as well.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="NegateV" label="Negate V" command="SetNegateV"
                         number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Change the sign of the velocity component v. Use it alone where the file's y points up
          but its v points down.
        </Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="Columns" label="Columns" command="SetColumns"
                            number_of_elements="1" default_values="">
        <Documentation>
          Names for all columns, in place of the file's, with units if wanted: for example
          "x[mm] y[mm] u[m/s] v[m/s] isValid". Leave it empty to use the file's own.
        </Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
        <TimeStepsInformationHelper/>
        <Documentation>The times of the files, in seconds. A single file has none.</Documentation>
      </DoubleVectorProperty>

      <Hints>
        <ReaderFactory extensions="vec v3d dat txt csv tsv tec asc VEC V3D DAT TXT CSV TSV TEC ASC"
                       file_description="PIV text exports"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
